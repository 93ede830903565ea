"""Prints, as JSON, what VTK's own readers find in a .vtu file, or in each file that a .pvd lists."""

import json
import os
import sys

from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader
from vtkmodules.vtkIOXMLParser import vtkXMLDataParser


def read_grid(path):
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(path)
    sizes = vtkCellSizeFilter()
    sizes.SetInputConnection(reader.GetOutputPort())
    sizes.Update()
    grid, about = sizes.GetOutput(), reader.GetOutput().GetFieldData()
    arrays = [grid.GetCellData().GetArray(k) for k in range(grid.GetCellData().GetNumberOfArrays())]
    return {
        "problem": bytes(memoryview(about.GetArray("problem")))[:-1].decode(),
        "time": about.GetArray("TimeValue").GetValue(0),
        "bounds": [grid.GetCell(k).GetBounds() for k in range(grid.GetNumberOfCells())],
        "data": {a.GetName(): [a.GetValue(k) for k in range(a.GetNumberOfValues())] for a in arrays},
    }


def read_series(path):
    parser = vtkXMLDataParser()
    parser.SetFileName(path)
    assert parser.Parse()
    collection = parser.GetRootElement().FindNestedElementWithName("Collection")
    steps = [collection.GetNestedElement(k) for k in range(collection.GetNumberOfNestedElements())]
    return [
        {
            "timestep": float(step.GetAttribute("timestep")),
            "name": step.GetAttribute("name"),
            "grid": read_grid(os.path.join(os.path.dirname(path), step.GetAttribute("file"))),
        }
        for step in steps
    ]


print(json.dumps((read_series if sys.argv[1].endswith(".pvd") else read_grid)(sys.argv[1])))
