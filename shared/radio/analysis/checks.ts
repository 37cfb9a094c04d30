import { InputError } from '../../errors.js';

export function checkWhole(name: string, value: number, least: number, most: number): void {
  if (!Number.isInteger(value) || value < least || value > most) {
    throw new InputError(`${name} is ${value}, but must be a whole number from ${least} to ${most}.`);
  }
}

export function checkNonNegative(name: string, value: number): void {
  if (!(Number.isFinite(value) && value >= 0)) {
    throw new InputError(`${name} is ${value}, but must be a finite number of at least 0.`);
  }
}

export function checkPositive(name: string, value: number): void {
  if (!(Number.isFinite(value) && value > 0)) {
    throw new InputError(`${name} is ${value}, but must be a finite number above 0.`);
  }
}
