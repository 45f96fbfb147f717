import type { ClassPart } from './event-class.js';
import { type Fields, present } from './fields.js';
import { isServiceLog, UNKNOWN_NAME } from './objects.js';

/** A sender can choose any kind and action, so only the service's own logs count as alerts. */
export function isAlert(log: Fields): boolean {
  const action = log.text('action');
  return (
    (action === 'alert.fire' || action === 'alert.resolve') &&
    log.text('kind') === 'INTERNAL_AUDIT' &&
    isServiceLog(log)
  );
}

export function detectionFinding(log: Fields): ClassPart {
  const fires = log.text('action') === 'alert.fire';
  const alert = log.group('metadata');
  const [uid, name] = [alert.text('ruleId'), alert.text('ruleName')];
  return {
    category: [2, 'Findings'],
    class: [2004, 'Detection Finding'],
    activity: fires ? [1, 'Create'] : [3, 'Close'],
    status: fires ? [1, 'New'] : [4, 'Resolved'],
    severity: fires ? [3, 'Medium'] : [1, 'Informational'],
    profiles: [],
    attributes: {
      is_alert: fires,
      finding_info: present({
        uid: log.takeText('resourceId') ?? log.text('id') ?? UNKNOWN_NAME,
        title: name,
        created_time: alert.time('firedAt'),
        analytic: (uid ?? name) && present({ uid, name, type_id: 1, type: 'Rule' }),
      }),
    },
  };
}
