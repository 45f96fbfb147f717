// Renders a GraphQL schema as one Markdown page. It reads the built schema, because the SDL has no permissions.
import {
  astFromValue,
  getNamedType,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isIntrospectionType,
  isObjectType,
  isScalarType,
  isUnionType,
  print,
} from 'graphql';
import { accessRuleOf } from '../dist/src/directory/permissions.js';

const INTRODUCTION = `# API reference

<!-- Written by \`npm run generate\` from the classes in src/. -->

This page lists everything in [the GraphQL schema](../schema/schema.graphql). Send operations to \`/graphql\` with the header
\`Authorization: Bearer <key>\`. [Querying](querying.md) explains filters, paging and errors, and [Access](access.md#roles)
says which roles have each permission. A type that ends in \`!\` is never null, and such an argument or input field is
required unless it has a default.`;

const PAGING = ['after', 'before', 'first', 'last'];

const code = (text) => `\`${text}\``;
const anchorOf = (title) =>
  title
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');
const link = (text, title = text) => `[${text}](#${anchorOf(title)})`;
const typeLink = (type) => link(code(type), getNamedType(type).name);
const sentences = (...parts) => parts.filter(Boolean).join(' ');

/** Descriptions are plain text with code spans and links, so any other Markdown or HTML in them is escaped. */
const prose = (text) =>
  (text ?? '')
    .replace(/\s*\n\s*/g, ' ')
    .replace(/`[^`]*`|\[[^\]]*\]\(https:[^)]*\)|[\\*<[\]~$]/g, (it) => (it.length > 1 ? it : `\\${it}`));

/** Takes each row as an object of cells by their headings, and leaves out a column that is empty in every row. */
function table(rows) {
  if (rows.length === 0) return '';
  const headings = Object.keys(rows[0]).filter((heading) => rows.some((row) => row[heading]));
  const line = (cells) => `| ${cells.map((cell) => (cell || '').replaceAll('|', '\\|')).join(' | ')} |`;
  return [headings, headings.map(() => '---'), ...rows.map((row) => headings.map((it) => row[it]))]
    .map(line)
    .join('\n');
}

function permissionsOf(field) {
  const anyOf = accessRuleOf(field)?.anyOf ?? [];
  return anyOf.length > 1 ? `one of ${anyOf.map(code).join(', ')}` : anyOf.map(code).join('');
}

function describe(item) {
  // A description may repeat the permission for readers of the SDL. This page shows it in a place of its own.
  const anyOf = accessRuleOf(item)?.anyOf ?? [];
  const text = anyOf.length === 1 ? item.description?.replace(` Needs ${anyOf[0]}.`, '') : item.description;
  return sentences(prose(text), item.deprecationReason && `**Deprecated:** ${prose(item.deprecationReason)}`);
}

const inputTable = (heading, inputs) =>
  table(
    inputs.map((input) => ({
      [heading]: code(input.name),
      Type: typeLink(input.type),
      Default: input.defaultValue !== undefined && code(printDefault(input)),
      Description: describe(input),
    })),
  );

const printDefault = ({ defaultValue, type }) => print(astFromValue(defaultValue, type));
const isPaged = (field) => PAGING.every((name) => field.args.some((it) => it.name === name));
const ownArguments = (field) => field.args.filter(({ name }) => !(isPaged(field) && PAGING.includes(name)));
const pagingNote = (field) => isPaged(field) && `It takes the ${link('paging arguments', 'Paging arguments')}.`;

function operationEntry(root, field) {
  const permissions = permissionsOf(field);
  const needs = permissions ? `It needs ${permissions}.` : 'Any caller with a credential can use it.';
  return {
    name: field.name,
    // The root's name keeps the anchor of Query.account apart from that of the type Account.
    title: `${root.name}.${field.name}`,
    blocks: [
      describe(field),
      sentences(`It returns ${typeLink(field.type)}.`, needs, pagingNote(field)),
      inputTable('Argument', ownArguments(field)),
    ],
  };
}

function outputBlocks(schema, type) {
  const fields = Object.values(type.getFields());
  const relatives = isInterfaceType(type) ? schema.getPossibleTypes(type) : type.getInterfaces();
  const relation = isInterfaceType(type) ? 'It is implemented by' : 'It implements';
  return [
    relatives.length > 0 && `${relation} ${relatives.map(typeLink).join(', ')}.`,
    table(
      fields.map((field) => ({
        Field: code(field.name),
        Type: typeLink(field.type),
        Needs: permissionsOf(field),
        Description: sentences(describe(field), pagingNote(field)),
      })),
    ),
    ...fields
      .filter((field) => ownArguments(field).length > 0)
      .map((field) => inputTable(`Argument of ${code(field.name)}`, ownArguments(field))),
  ];
}

function membersOf(type) {
  return isEnumType(type) ? type.getValues() : Object.values(type.getFields?.() ?? {});
}

function typeBlocks(schema, type) {
  if (isScalarType(type)) return [];
  if (isUnionType(type)) return [`It is one of ${type.getTypes().map(typeLink).join(', ')}.`];
  if (isInputObjectType(type)) return [inputTable('Field', membersOf(type))];
  if (isEnumType(type))
    return [table(membersOf(type).map((value) => ({ Value: code(value.name), Description: describe(value) })))];
  return outputBlocks(schema, type);
}

function deprecations(types) {
  const parts = types.flatMap((type) =>
    membersOf(type).flatMap((member) => [
      [`${type.name}.${member.name}`, member],
      ...(member.args ?? []).map((it) => [`${type.name}.${member.name}(${it.name}:)`, it]),
    ]),
  );
  const rows = parts
    .filter(([, part]) => part.deprecationReason)
    .map(([name, part]) => ({ Name: code(name), Reason: prose(part.deprecationReason) }));
  return table(rows) || 'Nothing in the schema is deprecated.';
}

/** Returns the page. Throws if two headings would have the same anchor. */
export function apiReference(schema) {
  const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  const types = Object.values(schema.getTypeMap()).filter((type) => !isIntrospectionType(type));
  const operations = (title, root) => ({
    title,
    text: describe(root),
    entries: membersOf(root).map((field) => operationEntry(root, field)),
  });
  const typesThat = (title, belongs) => ({
    title,
    entries: types
      .filter((type) => belongs(type) && !roots.includes(type))
      .map((type) => ({ name: type.name, title: type.name, blocks: [describe(type), ...typeBlocks(schema, type)] })),
  });
  const pagingArguments = roots[0].getFields().logs.args.filter(({ name }) => PAGING.includes(name));
  const sections = [
    operations('Queries', roots[0]),
    operations('Mutations', roots[1]),
    operations('Subscriptions', roots[2]),
    { title: 'Paging arguments', text: inputTable('Argument', pagingArguments), entries: [] },
    typesThat('Types', (type) => isObjectType(type) || isInterfaceType(type) || isUnionType(type)),
    typesThat('Inputs', isInputObjectType),
    typesThat('Enums', isEnumType),
    typesThat('Scalars', isScalarType),
    { title: 'Deprecations', text: deprecations(types), entries: [] },
  ];

  const anchors = sections.flatMap((section) => [section, ...section.entries]).map(({ title }) => anchorOf(title));
  const repeated = anchors.find((anchor, index) => anchors.indexOf(anchor) !== index);
  if (repeated) throw new Error(`Two headings of the API reference would have the anchor #${repeated}.`);

  const blocks = sections.flatMap(({ title, text, entries }) => [
    `## ${title}`,
    text,
    entries.map((entry) => link(entry.name, entry.title)).join(' ·\n'),
    ...entries.flatMap((entry) => [`### ${entry.title}`, ...entry.blocks]),
  ]);
  const contents = sections.map(({ title }) => `- ${link(title)}`).join('\n');
  return `${[INTRODUCTION, contents, ...blocks].filter(Boolean).join('\n\n')}\n`;
}
