// What the form asks for, for each type of destination.
import type { DestinationType } from '../generated/operations.js';

export interface Credential {
  name: string;
  label: string;
  hint?: string;
  placeholder?: string;
  required?: boolean;
  type?: 'password' | 'number';
}

interface Receiver {
  label: string;
  url: { example: string; hint: string };
  credentials: Credential[];
  hasHeaders?: boolean;
}

export const RECEIVERS: Record<DestinationType, Receiver> = {
  WEBHOOK: {
    label: 'Webhook',
    url: { example: 'https://example.com/hooks/audit', hint: 'Calls are signed as in Standard Webhooks.' },
    credentials: [],
    hasHeaders: true,
  },
  SPLUNK_HEC: {
    label: 'Splunk',
    url: { example: 'https://splunk.example.com:8088', hint: 'The HTTP Event Collector.' },
    credentials: [
      {
        name: 'token',
        label: 'HEC token',
        hint: 'Its indexer acknowledgment must be switched off.',
        type: 'password',
        required: true,
      },
      { name: 'index', label: 'Index', placeholder: "The token's default" },
      { name: 'sourcetype', label: 'Sourcetype', placeholder: '_json' },
    ],
  },
  DATADOG: {
    label: 'Datadog',
    url: { example: 'https://http-intake.logs.datadoghq.com', hint: 'The logs intake of your Datadog site.' },
    credentials: [
      { name: 'apiKey', label: 'Datadog API key', type: 'password', required: true },
      { name: 'service', label: 'Service', placeholder: 'auditgraph' },
      { name: 'tags', label: 'Tags', placeholder: 'env:prod,team:security' },
    ],
  },
  OTLP: {
    label: 'OpenTelemetry (OTLP)',
    url: { example: 'https://otel.example.com:4318', hint: 'An OTLP/HTTP endpoint. The default path is /v1/logs.' },
    credentials: [],
    hasHeaders: true,
  },
  SYSLOG: {
    label: 'Syslog',
    url: {
      example: 'tls://syslog.example.com:6514',
      hint: 'It starts with tls://, or with tcp:// in a network that the server allows.',
    },
    credentials: [
      {
        name: 'maxMessageBytes',
        label: 'Largest message in bytes',
        placeholder: '8000',
        hint: 'A longer log is shortened.',
        type: 'number',
      },
    ],
  },
  S3: {
    label: 'S3 bucket',
    url: {
      example: 's3://bucket/prefix',
      hint: 'For a provider other than Amazon, use https://endpoint/bucket/prefix.',
    },
    credentials: [
      { name: 'accessKeyId', label: 'Access key ID', hint: 'The key needs only s3:PutObject.', required: true },
      { name: 'secretAccessKey', label: 'Secret access key', type: 'password', required: true },
      { name: 'sessionToken', label: 'Session token', type: 'password' },
      { name: 'region', label: 'Region', placeholder: 'us-east-1' },
    ],
  },
  SLACK: {
    label: 'Slack',
    url: { example: 'https://hooks.slack.com/services/…', hint: "The channel's incoming webhook." },
    credentials: [],
  },
};

export const TLS_CREDENTIALS: Credential[] = [
  {
    name: 'caCertificate',
    label: 'CA certificate',
    hint: 'For a receiver whose certificate no public authority has signed.',
  },
  { name: 'clientCertificate', label: 'Client certificate', hint: 'For a receiver that needs mutual TLS.' },
  { name: 'clientKey', label: 'Client key', hint: "The client certificate's private key, without a passphrase." },
];
