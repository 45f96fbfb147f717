import { readEvidenceSettings } from '../config/evidence.js';
import type { Settings } from '../config/settings.js';
import type { Database } from '../database/database.js';
import { Checkpoints } from './checkpoints.js';
import { Keyring, type KeySource } from './keyring.js';
import { SeenTrees } from './seen-trees.js';

export function keySourceOf({ environment, dataDirectory }: Settings): KeySource {
  return { signingKey: readEvidenceSettings(environment).signingKey, dataDirectory };
}

export async function openCheckpoints(database: Database, settings: Settings): Promise<Checkpoints> {
  const keyring = await Keyring.open(database, keySourceOf(settings));
  return new Checkpoints(database, keyring, new SeenTrees(settings.dataDirectory, keyring.keys[0].name));
}
