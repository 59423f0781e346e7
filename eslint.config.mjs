import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** The folders of src/. Each imports only from those before it. */
const layers = [
  ...['support', 'model', 'networks', 'search', 'policies', 'simulation', 'solvers'],
  ...['formats', 'sweeps', 'report', 'jupyter', 'cli'],
];

const layerRules = layers.slice(0, -1).map((layer, i) => {
  const later = layers.slice(i + 1).join('|');
  const pattern = { regex: `^(\\.\\./)+(${later})(/|$)`, message: 'Imports point one way.' };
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
