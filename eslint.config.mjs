import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** The folders of src/ that each folder may import. Imports point one way. */
const layers = {
  model: [],
  formats: ['model'],
  policies: ['model'],
  simulation: ['model'],
  solvers: ['model', 'policies', 'simulation'],
  sweeps: ['model', 'formats', 'policies', 'simulation', 'solvers'],
  report: ['model', 'simulation', 'solvers', 'sweeps'],
  jupyter: ['model', 'formats', 'simulation', 'report'],
};

const layerRules = Object.entries(layers).map(([layer, allowed]) => {
  const barred = [...Object.keys(layers), 'cli'].filter((x) => x !== layer && !allowed.includes(x));
  const pattern = { regex: `^(\\.\\./)+(${barred.join('|')})/`, message: 'Imports point one way.' };
  return {
    files: [`src/${layer}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [pattern] }] },
  };
});

export default tseslint.config(
  { ignores: ['dist/', '**/node_modules/', '**/.cache/', '.venv/'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  { files: ['test/lab/**'], languageOptions: { globals: globals.browser } },
  ...layerRules,
);
