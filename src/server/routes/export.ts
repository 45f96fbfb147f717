import type { FastifyInstance, FastifyRequest } from 'fastify';
import { scopeOf } from '../../directory/caller.js';
import type { Checkpoints } from '../../evidence/checkpoints.js';
import { demandExport, Export, type ExportRequest, findManifest } from '../../evidence/export.js';
import { ENCODINGS, type ExportFormat } from '../../formats/export/encodings.js';
import { badInput } from '../../graphql/errors.js';
import { checkedName } from '../../graphql/inputs.js';
import { quote } from '../../values/invalid.js';
import { parseJson } from '../../values/json.js';
import { admit, parameter, parseFilter } from '../http.js';
import type { Services } from '../services.js';
import { sendDownload } from './download.js';

export function flagParameter(request: FastifyRequest, name: string): boolean {
  const text = parameter(request, name) || 'false';
  if (text !== 'true' && text !== 'false') throw badInput(name, `must be true or false, not ${quote(text)}`);
  return text === 'true';
}

function exportRequestOf(request: FastifyRequest): ExportRequest {
  // A misspelt `filter` would else export everything.
  const known = ['format', 'filter', 'payloads', 'reference'];
  const unknown = Object.keys(request.query as object).find((name) => !known.includes(name));
  if (unknown !== undefined) throw badInput(quote(unknown), `is not one of the parameters ${known.join(', ')}`);
  const format = parameter(request, 'format') || 'ndjson';
  if (!Object.hasOwn(ENCODINGS, format)) throw badInput('format', `must be csv, json or ndjson, not ${quote(format)}`);
  const [filter, reference] = [parameter(request, 'filter'), parameter(request, 'reference')];
  return {
    format: format as ExportFormat,
    filter: parseFilter(filter),
    givenFilter: filter ? parseJson(filter) : {},
    payloads: flagParameter(request, 'payloads'),
    reference: reference ? checkedName('reference', reference) : undefined,
  };
}

/** GET /export, and the manifest that its `link` header names. */
export function exportRoutes(app: FastifyInstance, services: Services, checkpoints: Checkpoints): void {
  app.get('/export', { exposeHeadRoute: false }, async (request, reply) => {
    const admission = await admit(services, request);
    const wanted = exportRequestOf(request);
    const file = await Export.start({ ...services, checkpoints }, admission, wanted);
    await sendDownload(services, admission, reply, {
      headers: {
        'content-type': ENCODINGS[wanted.format].contentType,
        'content-disposition': `attachment; filename="auditgraph-${file.id}.${wanted.format}"`,
        'x-export-id': file.id,
        link: `</export/${file.id}/manifest>; rel="describedby"`,
        'x-accel-buffering': 'no',
      },
      chunks: file.chunks(),
      farewell: ({ message }) => `\nTHIS EXPORT IS INCOMPLETE. ${message.replaceAll('"', "'")}\n`,
      onFailure: (error) => file.fail(error),
    });
  });

  app.get<{ Params: { id: string } }>('/export/:id/manifest', async (request, reply) => {
    const { caller } = await admit(services, request);
    demandExport(caller, false);
    const manifest = await findManifest(services.reads, await scopeOf(services.reads, caller), request.params.id);
    return reply.type('application/json').send(manifest);
  });
}
