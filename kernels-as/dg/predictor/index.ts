// The build points this at the variant's predictor.
export * from "./taylor";
