export { barChart } from './bar-chart';
export { type Chart, stack } from './chart';
export { claims } from './claims';
export { lineChart } from './line-chart';
export { networkChart } from './pictures/network-chart';
export { ageHistogram } from './pictures/age-histogram';
export { ageChart, debtChart, scheduleChart } from './pictures/trace-charts';
export { type Table, table } from './table';
