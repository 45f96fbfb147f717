const $ = (selector) => document.querySelector(selector);
const viewer = $('auditgraph-viewer');

viewer.labels = {
  'user.sign_in': { name: 'Sign in', line: '{actor} signed in' },
  'project.create': { name: 'Create project', line: '{actor} created the project {metadata.project}' },
  'project.update': { name: 'Change project', line: '{actor} changed the project {metadata.project}' },
  'project.delete': { name: 'Delete project', line: '{actor} deleted the project {metadata.project}' },
};

async function send(method, path, body = {}) {
  const headers = { 'content-type': 'application/json' };
  const response = await fetch(path, { method, headers, body: JSON.stringify(body) });
  $('[role=alert]').textContent = response.ok ? '' : response.statusText;
  await show();
}

function element(tag, properties, ...children) {
  const created = Object.assign(document.createElement(tag), properties);
  created.append(...children);
  return created;
}

function projectItem({ id, name, visibility }) {
  const other = visibility === 'public' ? 'private' : 'public';
  return element(
    'li',
    {},
    element('span', {}, name),
    element('button', { onclick: () => send('PATCH', `/projects/${id}`, { visibility: other }) }, `Make ${other}`),
    element('button', { onclick: () => send('DELETE', `/projects/${id}`) }, 'Delete'),
  );
}

async function show() {
  const { auditUrl, users, user, projects } = await (await fetch('/state')).json();
  const options = users.map(({ id, name }) => new Option(name, id, false, id === user?.id));
  $('#users').replaceChildren(...(user ? [] : [new Option('Choose a user', '')]), ...options);
  $('#projects').replaceChildren(...projects.map(projectItem));
  $('main').hidden = !user;
  if (user) viewer.url = auditUrl;
}

$('#users').addEventListener('change', async ({ target }) => {
  await send('POST', '/sign-in', { id: target.value });
  // The viewer still has the previous user's token.
  viewer.reload();
});
$('form').addEventListener('submit', async (event) => {
  event.preventDefault();
  const name = event.target.project.value;
  event.target.reset();
  await send('POST', '/projects', { name });
});
await show();
