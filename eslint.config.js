import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { noImportCycle } from './scripts/no-import-cycle.js';

/** The core folders of src/. Each may import only from those before it. */
const CORE = [
  ...['config', 'values', 'merkle', 'telemetry', 'database', 'jobs', 'graphql', 'directory', 'access', 'logs'],
  ...['migrator', 'recording', 'admin', 'formats', 'live', 'followers', 'execution', 'transport'],
];
/** These put the features together, and may import from every folder of the server. */
const TOP = ['server', 'cli'];
/** These run in applications and browsers, so they import nothing of the server but what is listed. */
const OUTSIDE = {
  client: [],
  web: ['client', 'merkle'],
  console: ['values', 'client', 'web'],
  viewer: ['client', 'web'],
  explorer: ['web'],
};

const FOLDERS = readdirSync(new URL('src', import.meta.url)).filter((name) => !name.includes('.'));
/** Every other folder is a feature. It may import from the core and from other features. */
const FEATURES = FOLDERS.filter((name) => ![...CORE, ...TOP, ...Object.keys(OUTSIDE)].includes(name));
const LAYERS = [...CORE.map((name) => [name]), FEATURES, ...TOP.map((name) => [name])];

function importsOnly(folder, allowed) {
  const refused = FOLDERS.filter((it) => it !== folder && !allowed.includes(it));
  const pattern = `^(\\.\\.\\x2f)+(${refused.join('|')})\\x2f`;
  const message = `src/${folder} may import only from: ${allowed.join(', ') || 'itself'}.`;
  const imports = ':matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration)';
  return {
    files: [`src/${folder}/**`],
    rules: { 'no-restricted-syntax': ['error', { selector: `${imports}[source.value=/${pattern}/]`, message }] },
  };
}

export default typescript.config(
  { ignores: ['dist', '**/generated', '.auditgraph'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**/*.{ts,tsx}', 'migrations/*.ts', 'ormconfig.ts'],
    extends: [typescript.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { local: { rules: { 'no-import-cycle': noImportCycle } } },
    rules: {
      'local/no-import-cycle': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      'no-restricted-properties': [
        'error',
        { object: 'AbortSignal', property: 'any', message: 'On Node 20 it can lose a signal. Use withDeadline.' },
      ],
    },
  },
  {
    files: ['src/{console,explorer,viewer,web}/**'],
    languageOptions: { globals: globals.browser },
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  { files: ['examples/*/public/**'], languageOptions: { globals: globals.browser } },
  LAYERS.flatMap((layer, index) => layer.map((folder) => importsOnly(folder, LAYERS.slice(0, index + 1).flat()))),
  Object.entries(OUTSIDE).map(([folder, allowed]) => importsOnly(folder, allowed)),
);
