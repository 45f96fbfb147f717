const PAGE = 'pageInfo { hasNextPage endCursor }';

const SUMMARY = `fragment Summary on Log {
  id occurredAt kind origin action outcome outcomeCode resourceType resourceId ipAddress durationMs errorMessage metadata
  account { id name } actor { id } recordedActor { externalId name handle }
  http { method route path statusCode } ai { model inputTokens outputTokens cost }
}`;

export const SEARCH_LOGS = `query SearchLogs($filter: LogFilter, $orderBy: LogOrder, $limit: Int, $cursor: String) {
  logs(filter: $filter, orderBy: $orderBy, first: $limit, after: $cursor) { nodes { ...Summary } ${PAGE} }
} ${SUMMARY}`;

export const GET_LOG = `query GetLog($id: ID!, $changes: Boolean!, $payloads: Boolean!, $limit: Int, $cursor: String) {
  node(id: $id) {
    ... on Log {
      ...Summary recordedAt sequence event requestId traceId userAgent organizationId projectId gatewayId tokenId
      recordedActor { type role } authorization { decision reason } http { host referrer responseBytes }
      ai { operation provider cachedInputTokens toolsUsed dlp { action patterns } }
      changes @include(if: $changes) { field oldValue newValue }
      ... @include(if: $payloads) {
        inputPayload payload data payloadsExpired
        http { queryParams requestBody responseBody } ai { requestParameters requestMessages response }
      }
      related(first: $limit, after: $cursor) { nodes { ...Summary } ${PAGE} }
    }
  }
} ${SUMMARY}`;

export const LIST_ALERTS = `query ListAlerts($firing: Boolean, $limit: Int, $cursor: String) {
  alerts(firing: $firing, first: $limit, after: $cursor) {
    nodes {
      id ruleName keys labels value firedAt resolvedAt account { id name }
      rule { filter groupBy measure comparison threshold windowSeconds period }
    }
    ${PAGE}
  }
}`;
