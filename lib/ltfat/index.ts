// LTFAT's calls, argument for argument, with LTFAT's defaults. A cell array is an array.
export { dgtreal, idgtreal } from './dgtreal';
export { firwin } from './fir';
export { multidgtrealmp, multidgtrealmpAsync } from './multidgtrealmp';
export type * from './types';
export { gabwin } from './windows';
