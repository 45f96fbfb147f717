import type { FastifyInstance } from 'fastify';
import type { Services } from '../../execution/services.js';
import { ENCODINGS } from '../../formats/export/encodings.js';
import { badInput } from '../../graphql/errors.js';
import { sendDownload } from '../../transport/download.js';
import { ADDED_BY_CLIENTS, admit, demandKnownParameters, flagParameter, parameter } from '../../transport/http.js';
import { quote } from '../../values/invalid.js';
import { downloadServices } from '../download-services.js';
import { demandVerify, dumpLog } from './dump.js';
import { lineText } from './lines.js';

/** GET /evidence, which streams the data that `auditgraph verify` checks. */
export function evidenceRoutes(app: FastifyInstance, services: Services): void {
  app.get('/evidence', { exposeHeadRoute: false }, async (request, reply) => {
    const admission = await admit(services, request);
    demandKnownParameters(request, ['account', 'payloads', 'compact', 'from'], ADDED_BY_CLIENTS);
    const payloads = flagParameter(request, 'payloads');
    demandVerify(admission.caller, payloads);
    const account = await services.accounts.target(admission.caller, 'account', parameter(request, 'account'));
    const from = parameter(request, 'from') ?? '0';
    if (!/^\d{1,15}$/.test(from)) throw badInput('from', `must be a sequence, not ${quote(from)}`);
    const options = { payloads, compact: flagParameter(request, 'compact'), from: Number(from) };
    const dumpServices = { ...downloadServices(services, admission, reply), steps: services.steps };
    await sendDownload(services, admission, reply, {
      headers: { 'content-type': ENCODINGS.ndjson.contentType },
      chunks: dumpLog(dumpServices, admission, account, options),
      errorTrailer: ({ message }) => lineText({ type: 'failure', message }),
    });
  });
}
