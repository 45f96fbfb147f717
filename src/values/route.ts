/** A route template without the names of its parameters, so that `/users/{id}` and `/users/:user_id` are equal. */
export function routeShape(route: string): string {
  return route.replace(/\{[^{}/]*\}|(?<=\/):\w+/g, '{}');
}
