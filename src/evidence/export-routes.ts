import type { FastifyInstance, FastifyRequest } from 'fastify';
import { onBehalfOf } from '../database/database.js';
import type { Services } from '../execution/services.js';
import { ENCODINGS, type ExportFormat } from '../formats/export/encodings.js';
import { badInput } from '../graphql/errors.js';
import { checkedName } from '../graphql/inputs.js';
import { sendDownload } from '../transport/download.js';
import { admit, demandKnownParameters, flagParameter, parameter, parseFilter } from '../transport/http.js';
import { quote } from '../values/invalid.js';
import { parseJson } from '../values/json.js';
import { downloadServices } from './download-services.js';
import { demandExport, Export, type ExportRequest, findManifest } from './export.js';

function exportRequestOf(services: Services, request: FastifyRequest): ExportRequest {
  demandKnownParameters(request, ['format', 'filter', 'payloads', 'reference']);
  const format = parameter(request, 'format') || 'ndjson';
  if (!Object.hasOwn(ENCODINGS, format)) {
    throw badInput('format', `must be csv, json, ndjson or ocsf, not ${quote(format)}`);
  }
  const [filter, reference] = [parameter(request, 'filter'), parameter(request, 'reference')];
  return {
    format: format as ExportFormat,
    filter: parseFilter(services, filter),
    givenFilter: filter ? parseJson(filter) : {},
    payloads: flagParameter(request, 'payloads'),
    reference: reference ? checkedName('reference', reference) : undefined,
  };
}

/** GET /export, and the manifest that its `link` header names. */
export function exportRoutes(app: FastifyInstance, services: Services): void {
  app.get('/export', { exposeHeadRoute: false }, async (request, reply) => {
    const admission = await admit(services, request);
    const exportRequest = exportRequestOf(services, request);
    const file = await Export.start(downloadServices(services, admission, reply), admission, exportRequest);
    const { contentType, extension } = ENCODINGS[exportRequest.format];
    await sendDownload(services, admission, reply, {
      headers: {
        'content-type': contentType,
        'content-disposition': `attachment; filename="auditgraph-${file.id}.${extension}"`,
        'x-export-id': file.id,
        link: `</export/${file.id}/manifest>; rel="describedby"`,
        'x-accel-buffering': 'no',
      },
      chunks: file.chunks(),
      errorTrailer: ({ message }) => `\nTHIS EXPORT IS INCOMPLETE. ${message.replaceAll('"', "'")}\n`,
      onFailure: (error) => file.fail(error),
    });
  });

  app.get<{ Params: { id: string } }>('/export/:id/manifest', async (request, reply) => {
    const { caller } = await admit(services, request);
    demandExport(caller, false);
    const reads = onBehalfOf(services.reads, { accountId: caller.account.id });
    const manifest = await findManifest(reads, caller, request.params.id);
    return reply.type('application/json').send(manifest);
  });
}
