// Checks an event against the definitions of the OCSF schema. It knows nothing of how auditgraph maps logs.
import { ocsfSchema } from './schema.js';

export { testWithSchema } from './schema.js';

const OTHER = 99;
const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
const show = (value) => String(JSON.stringify(value)).slice(0, 80);

const PRIMITIVES = {
  boolean_t: (value) => typeof value === 'boolean',
  float_t: Number.isFinite,
  // The definitions give no width. Readers such as Parquet store this type in 32 bits, and long_t in 64.
  integer_t: (value) => Number.isInteger(value) && value >= -(2 ** 31) && value < 2 ** 31,
  long_t: Number.isSafeInteger,
  string_t: (value) => typeof value === 'string',
  json_t: (value) => value !== undefined,
};

function* checkScalar(value, typeName, path) {
  const type = ocsfSchema().types[typeName];
  if (!PRIMITIVES[type.type ?? typeName](value)) return yield `${path}: ${show(value)} is not of type ${typeName}`;
  if (type.max_len && value.length > type.max_len) yield `${path}: is longer than ${type.max_len}`;
  if (type.regex && !(type.pattern ??= new RegExp(type.regex)).test(value)) {
    yield `${path}: ${show(value)} does not match ${typeName}`;
  }
  if (type.range && (value < type.range[0] || value > type.range[1])) yield `${path}: ${value} is out of range`;
}

function* checkValue(value, attribute, path, profiles) {
  const { types, objects } = ocsfSchema();
  if (types[attribute.type]) yield* checkScalar(value, attribute.type, path);
  else if (!isObject(value)) yield `${path}: ${show(value)} is not an object`;
  // The generic object, which `unmapped` is, can have any attributes.
  else if (attribute.type !== 'object') yield* checkObject(value, objects.get(attribute.type), `${path}.`, profiles);
  if (attribute.enum && !Object.hasOwn(attribute.enum, value)) yield `${path}: ${show(value)} is not in the enum`;
}

/** The sibling of an enum has the member's caption, except that for Other it has the source's own word. */
function* checkSibling(object, name, { enum: members, sibling }, prefix) {
  if (!members || !sibling) return;
  const [ids, captions] = [[object[name]].flat(), [object[sibling]].flat()];
  for (const [index, id] of ids.entries()) {
    const [given, caption] = [captions[index], members[id]?.caption];
    if (id === OTHER) {
      if (!given) yield `${prefix}${sibling}: is required when ${name} is Other`;
    } else if (given !== undefined && caption && given !== caption) {
      yield `${prefix}${sibling}: must be ${show(caption)}, not ${show(given)}`;
    }
  }
}

function* checkObject(object, { attributes, constraints = {} }, prefix, profiles) {
  const isAvailable = ({ profile }) => !profile || profiles.includes(profile);
  for (const name in attributes) {
    if (attributes[name].requirement === 'required' && isAvailable(attributes[name]) && object[name] === undefined) {
      yield `${prefix}${name}: is required`;
    }
  }
  for (const [kind, names] of Object.entries<string[]>(constraints)) {
    const count = names.filter((name) => name.split('.').reduce((it, key) => it?.[key], object) != null).length;
    if (count === 0 || (kind === 'just_one' && count > 1)) {
      yield `${prefix.slice(0, -1) || 'event'}: needs ${kind} of ${names.join(', ')}`;
    }
  }
  for (const [name, value] of Object.entries(object)) {
    const path = prefix + name;
    if (!Object.hasOwn(attributes, name)) {
      yield `${path}: is not an attribute`;
      continue;
    }
    const attribute = attributes[name];
    if (!isAvailable(attribute)) yield `${path}: needs the profile ${attribute.profile}`;
    if (attribute['@deprecated']) yield `${path}: is deprecated`;
    if (!attribute.is_array) yield* checkValue(value, attribute, path, profiles);
    else if (!Array.isArray(value)) yield `${path}: is not an array`;
    else for (const [index, item] of value.entries()) yield* checkValue(item, attribute, `${path}.${index}`, profiles);
    yield* checkSibling(object, name, attribute, prefix);
  }
}

/** Returns one message for each way in which the event breaks the schema. Call it in a `testWithSchema`. */
export function problemsOf(event): string[] {
  const { classes, version } = ocsfSchema();
  const definition = classes.get(event?.class_uid);
  if (!definition) return [`class_uid: ${show(event?.class_uid)} is not a class`];
  const profiles = Array.isArray(event.metadata?.profiles) ? event.metadata.profiles : [];
  const problems: string[] = [...checkObject(event, definition, '', profiles)];
  for (const profile of profiles) {
    if (!definition.profiles.includes(profile)) problems.push(`metadata.profiles: the class has no ${show(profile)}`);
  }
  if (event.metadata?.version !== version) problems.push(`metadata.version: must be ${version}`);
  const typeUid = event.class_uid * 100 + event.activity_id;
  if (event.type_uid !== typeUid) problems.push(`type_uid: must be ${typeUid}`);
  const typeName = `${definition.caption}: ${definition.attributes.activity_id.enum[event.activity_id]?.caption}`;
  if ((event.type_name ?? typeName) !== typeName) problems.push(`type_name: must be ${show(typeName)}`);
  return problems;
}
