import { Destinations1798300000000 } from '../../migrations/1798300000000-destinations.js';
import type { Feature } from '../feature.js';
import { SERVER_ROLE_SETTINGS } from '../s3/server-role.js';
import { SentCheckpoints } from './checkpoints.js';
import { Destination, DESTINATION_ID, findDestination } from './destination.js';
import { destinationFollowers } from './follower.js';
import { DestinationMutations } from './mutations.js';
import { AccountDestinationsResolver, DestinationResolver } from './resolver.js';
import { DELIVERIES } from './service.js';
import { DESTINATION_SETTINGS } from './settings.js';

/** Sends logs to webhooks, SIEMs, buckets and Slack. */
export const destinations: Feature = {
  entities: [Destination, SentCheckpoints],
  migrations: [Destinations1798300000000],
  settings: [DESTINATION_SETTINGS, SERVER_ROLE_SETTINGS],
  services: [DELIVERIES],
  resolvers: [DestinationResolver, AccountDestinationsResolver, DestinationMutations],
  nodeTypes: [
    {
      id: DESTINATION_ID,
      needs: ['log_streams:manage'],
      subject: 'Reading a destination',
      load: ({ accountId, key }, { sql }) => findDestination(sql, accountId, Number(key)),
    },
  ],
  followers: (services) => [destinationFollowers(services)],
};
