// The interface between a system of equations and the scheme. A system is a folder with two entries.
//
// Its variables.ts gives constants:
//
//     MASS, MOMENTUM, VELOCITY, TRACER    where these lie in a state; the tracers come last
//     rotated, isMirrored                 how a state turns into a face's frame, and its signs at a wall
//     POSITIVES, positive                 the primitive variables that must stay positive, MASS first
//     SIGNED, FIRST_SIGNED                other primitive variables that the detector watches
//     PRESSURE_VARIABLE                   the variable that sets the pressure, which is the last positive one
//     HAS_ENERGY, ENERGY                  whether it has an equation for the energy
//
// Its index.ts gives those, and functions of states:
//
//     primitive, conserved                conversions
//     flux, primitiveRates                the equations, in conservative and in primitive form
//     keepFirstFactors, fluxTerm          the flux as a Taylor series in time, with TERM_LENGTH numbers a term
//     signalSpeed, fastestWaves           the greatest speed, relative to the gas and to the mesh
//     mediumOf, toWaves, fromWaves        the characteristic variables, for limiting slopes
//     riemannStage, stageLength           an upwind Riemann solver, in RIEMANN_STAGES stages
//     sweepsShockIn                       whether a supersonic inlet gives its own flux
//     isPhysical, positiveQuantity,       positivity: at a point, for scaling towards a mean, and from ranges alone
//     provenPhysical
//     scalesOf, isIndicated               what the mesh's indicator watches, and the scales that it is measured by
//     pressureOf, perPressure,            for sources, which push the gas or balance its pressure
//     conservedPerPressure, compress,
//     stiffness
//     pressurePerEnergy, enthalpyAtRest,  only if it has an energy
//     withKineticEnergy, adiabatOf,
//     withAdiabat
//
// The rest is optional. A system exports all of this file, and replaces what it has.

import { everywhere, Lane, Mask, splat } from "../lanes";
import { Range } from "../lanes/range";

export const HAS_CONTACTS: bool = false;

/** Whether variations of the positive variables over these ranges belong to a contact, within a tolerance `share`. */
export function isContact(_positives: Range[], _share: f64): Mask {
  return everywhere(false);
}

/** The logarithm of an entropy that obeys a minimum principle, from the positive variables. */
export function logEntropy(_positives: Lane[]): Lane {
  return splat(0);
}

/** How much a positive variable may vary in smooth shear, whose greatest |v|² in its own frame is `shear`. */
export function variationInShear(_which: i32, _positives: Range[], _shear: Lane): Lane {
  return splat(0);
}
