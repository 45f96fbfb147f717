// Made-up customers, with their users and projects.
const acme = { id: 'acme', name: 'Acme' };
const globex = { id: 'globex', name: 'Globex' };

export const users = [
  { id: 'u1', company: acme, role: 'owner', name: 'Acme Owner', email: 'owner@acme.example' },
  { id: 'u2', company: acme, role: 'member', name: 'Acme Member', email: 'member@acme.example' },
  { id: 'u3', company: globex, role: 'owner', name: 'Globex Owner', email: 'owner@globex.example' },
];

export const projects = new Set([
  { id: 'p1', company: acme, name: 'Website', visibility: 'private' },
  { id: 'p2', company: globex, name: 'Warehouse', visibility: 'private' },
]);
