export { InputError } from './errors';
export { randomStream } from './random';
