export const holesFilledBy = (model: string): string => `holes filled by the model ${model}`;
