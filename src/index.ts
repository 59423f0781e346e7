// The public API. Whatever is exported here stays supported; docs/api.md lists it.
export * from './support';
export * from './model';
export * from './networks';
export * from './policies';
export * from './simulation';
export * from './formats';
export * from './solvers';
export * from './sweeps';
export * from './report';
export * from './jupyter';
