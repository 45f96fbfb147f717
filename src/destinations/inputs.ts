import { ID, InputType } from 'type-graphql';
import { HoldsSecrets, type Maybe, Optional, Required } from '../graphql/fields.js';
import { JsonScalar, TimeBoundScalar } from '../graphql/scalars.js';
import { LogFilter } from '../logs/filter-input.js';
import type { TimeBound } from '../values/time.js';
import { DeliveryFormat, DestinationType } from './destination.js';

const CHECKPOINTS =
  'Also sends the signed checkpoints of its scope, so that the receiver holds copies that this service cannot change.';

@InputType({ description: 'A new destination.' })
@HoldsSecrets()
export class CreateDestinationInput {
  @Optional(() => ID, "The account whose scope it receives. Default: the caller's.") accountId?: Maybe<string>;
  @Required(() => String, 'Its display name.') name!: string;
  @Required(() => DestinationType, 'The kind of receiver.') type!: DestinationType;
  @Required(() => String, 'Where to send the logs. It is stored encrypted.') url!: string;
  @Optional(
    () => JsonScalar,
    'What this type needs, such as a token, a region or a CA certificate. It is stored encrypted, and never shown.',
  )
  credentials?: unknown;
  @Optional(() => DeliveryFormat, 'The shape of each log.', 'NATIVE') format?: Maybe<DeliveryFormat>;
  @Optional(() => LogFilter, 'Which logs to send. Default: all that the caller may read, except LOG_ACCESS.')
  filter?: Maybe<LogFilter>;
  @Optional(() => Boolean, 'Sends payloads too. Needs payloads:read.', false) includePayloads?: Maybe<boolean>;
  @Optional(() => Boolean, CHECKPOINTS, false) includeCheckpoints?: Maybe<boolean>;
  @Optional(() => TimeBoundScalar, 'Starts with the logs recorded since then. Default: now.') from?: Maybe<TimeBound>;
}

@InputType({ description: 'A change to a destination. A field that is left out stays as it is.' })
@HoldsSecrets()
export class UpdateDestinationInput {
  @Required(() => ID, 'The destination.') id!: string;
  @Optional(() => String, 'Its display name.') name?: Maybe<string>;
  @Optional(() => String, 'Where to send the logs. A new host needs the credentials again.') url?: Maybe<string>;
  @Optional(() => JsonScalar, 'Replaces all its credentials.') credentials?: unknown;
  @Optional(() => LogFilter, "Which logs to send, or null for all. It then reads with the caller's permissions.")
  filter?: Maybe<LogFilter>;
  @Optional(() => Boolean, 'Sends payloads too. Needs payloads:read.') includePayloads?: Maybe<boolean>;
  @Optional(() => Boolean, CHECKPOINTS) includeCheckpoints?: Maybe<boolean>;
  @Optional(() => Boolean, 'Pauses it, or resumes it where it stopped.') paused?: Maybe<boolean>;
  @Optional(() => TimeBoundScalar, 'Sends again what was recorded since then. It never skips logs that are waiting.')
  replayFrom?: Maybe<TimeBound>;
  @Optional(() => Boolean, "Makes a webhook's new signing secret. The former one signs too, for a day.")
  rotateSecret?: Maybe<boolean>;
}
