import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { builtinModules } from 'node:module';
import typescript from 'typescript-eslint';

// The layers that each layer may import, besides itself and the errors, flags and limits.
const GENERATOR_LAYERS = {
  numbers: [],
  graph: ['numbers'],
  cost: ['numbers', 'graph'],
  search: ['numbers'],
  solvers: ['numbers', 'graph', 'cost', 'search'],
  coefficients: ['numbers'],
  tuning: ['numbers', 'graph', 'cost', 'search', 'solvers', 'coefficients'],
  circuit: ['numbers'],
  dataflow: ['numbers', 'graph', 'circuit'],
  interfaces: ['numbers', 'graph', 'cost', 'circuit', 'dataflow'],
  architectures: ['numbers', 'graph', 'cost', 'circuit', 'dataflow', 'interfaces'],
  bits: ['numbers', 'cost', 'circuit'],
  timing: ['numbers', 'cost', 'search', 'circuit', 'interfaces', 'bits'],
  datapath: [
    'bits',
    'timing',
    'numbers',
    'graph',
    'cost',
    'search',
    'circuit',
    'dataflow',
    'interfaces',
    'architectures',
  ],
  hdl: ['numbers', 'circuit'],
  proof: ['numbers', 'circuit'],
};
const TESTS = ['**/*.test.ts', 'testing/**'];

function forbidFolders(folders) {
  return {
    regex: `^(\\.\\./)+(${folders.join('|')})/`,
    message: 'This import runs against the pipeline; see docs/architecture.md.',
  };
}

function pureLayer(files, forbiddenLayers) {
  const patterns = [
    forbidFolders([...forbiddenLayers, 'flow', 'harness', 'cli', 'api', 'benchmarks']),
    { regex: '^node:|^execa$', message: 'Generators must run in a browser.' },
  ];
  return {
    files,
    ignores: TESTS,
    rules: {
      'no-restricted-imports': ['error', { paths: builtinModules, patterns }],
      'no-restricted-globals': ['error', 'process', 'Buffer', 'Date', 'performance', 'console'],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random' }],
    },
  };
}

export default defineConfig(
  { ignores: ['dist', 'out'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ['**/*.js', '**/*.mjs'],
    languageOptions: { globals: { process: 'readonly', URL: 'readonly' } },
  },
  {
    files: ['**/*.ts'],
    ignores: TESTS,
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
      eqeqeq: 'error',
    },
  },
  pureLayer(['generators/*.ts', 'generators/options/**'], []),
  {
    files: ['generators/**'],
    // The table's help and GHDL's command line hold dashes of their own.
    ignores: [...TESTS, 'generators/options/**', 'generators/hdl/test-bench/vhdl.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'Literal[value=/(^|\\s)--[a-z]/], TemplateElement[value.raw=/(^|\\s)--[a-z]/]',
          message: 'Name an option with flag(), which the table checks.',
        },
      ],
    },
  },
  Object.entries(GENERATOR_LAYERS).map(([layer, allowed]) =>
    pureLayer(
      [`generators/${layer}/**`],
      Object.keys(GENERATOR_LAYERS).filter((other) => other !== layer && !allowed.includes(other)),
    ),
  ),
  {
    files: ['flow/**'],
    rules: {
      'no-restricted-imports': ['error', { patterns: [forbidFolders(['harness', 'cli', 'api'])] }],
    },
  },
  {
    files: ['harness/**', 'api/**'],
    rules: { 'no-restricted-imports': ['error', { patterns: [forbidFolders(['cli', 'api'])] }] },
  },
);
