import './node-version';

export { saveFigure } from './save-figure';
export { show } from './show';
