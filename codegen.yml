# The typed operations of the commands and tests, the client library, and the console.
schema: schema/schema.graphql
ignoreNoDocuments: true
config:
  useTypeImports: true
  enumsAsTypes: true
  strictScalars: true
  scalars:
    DateTime: { input: 'string | number', output: string }
    TimeBound: { input: 'string | number', output: string }
    Decimal: { input: 'string | number', output: string }
    SafeInt: number
    JSON: unknown
    ID: string
generates:
  src/cli/generated/operations.ts:
    documents: schema/operations/*.graphql
    plugins: [typescript-operations, typed-document-node]
  src/client/generated/types.ts:
    documents: [schema/operations/logs.graphql, schema/operations/sessions.graphql]
    plugins: [typescript-operations]
  src/console/generated/operations.ts:
    documents: src/console/**/*.graphql
    plugins: [typescript-operations, typed-document-node]
