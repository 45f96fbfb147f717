// Reads the definitions of the OCSF schema, and resolves what each one inherits and includes.
import { readdirSync, readFileSync } from 'node:fs';
import { dataFile, testWithFile } from '../../support/shared-data.js';

/** Use this instead of `test` for a test that calls `problemsOf`. */
export const testWithSchema = testWithFile(dataFile('ocsf', 'dictionary.json'));

const read = (...parts) => JSON.parse(readFileSync(dataFile('ocsf', ...parts), 'utf8'));

function definitionsIn(folder) {
  const files = readdirSync(dataFile('ocsf', folder), { recursive: true, encoding: 'utf8' });
  const definitions = files.filter((name) => name.endsWith('.json')).map((name) => read(folder, name));
  return new Map(definitions.map((it) => [it.name, it]));
}

/** Later attributes refine earlier ones of the same name. The members of their enums add up. */
function refine(attributes, more) {
  for (const [name, attribute] of Object.entries<Record<string, object>>(more)) {
    const members = attribute.enum && { enum: { ...attributes[name]?.enum, ...attribute.enum } };
    attributes[name] = { ...attributes[name], ...attribute, ...members };
  }
  return attributes;
}

function inherit(definitions, name) {
  const definition = definitions.get(name);
  const parent = definition.extends ? inherit(definitions, definition.extends) : { attributes: {}, profiles: [] };
  const { $include = [], ...own } = definition.attributes;
  for (const included of $include.map((file) => read(file))) {
    const entries = Object.entries<object>(included.attributes);
    refine(parent.attributes, Object.fromEntries(entries.map(([key, it]) => [key, { ...it, profile: included.name }])));
  }
  const profiles = [...parent.profiles, ...(definition.profiles ?? [])];
  return { ...parent, ...definition, profiles, attributes: refine(parent.attributes, own) };
}

function load() {
  const dictionary = read('dictionary.json');
  const categories = read('categories.json').attributes;
  function resolve(definitions, name) {
    const definition = inherit(definitions, name);
    const defaults = Object.keys(definition.attributes).map((key) => [key, dictionary.attributes[key]]);
    return { ...definition, attributes: refine(Object.fromEntries(defaults), definition.attributes) };
  }
  const [events, objects] = [definitionsIn('events'), definitionsIn('objects')];
  const classes = new Map();
  for (const { name, uid } of events.values()) {
    if (!uid) continue;
    const definition = resolve(events, name);
    const category = categories[definition.category];
    const classUid = category.uid * 1000 + uid;
    definition.attributes.class_uid.enum = { [classUid]: definition };
    definition.attributes.category_uid.enum = { [category.uid]: category };
    classes.set(classUid, definition);
  }
  return {
    version: read('version.json').version,
    types: dictionary.types.attributes,
    classes,
    objects: new Map([...objects.keys()].map((name) => [name, resolve(objects, name)])),
  };
}

let loaded: ReturnType<typeof load> | undefined;

/** The files are read at the first call, so that a test file can import this module where they are missing. */
export const ocsfSchema = () => (loaded ??= load());
