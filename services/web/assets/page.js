// The sections of the page, and signing in. A token is kept until the tab is closed.

let admitted = false;

function onSubmit(id, action) {
  byId(id).addEventListener('submit', event => {
    event.preventDefault();
    action();
  });
}

function showSection() {
  const asked = location.hash.slice(1).split('/')[0];
  const known = asked === 'documents' || (asked === 'report' && shownReport);
  const section = !admitted ? 'sign-in' : known ? asked : 'check';
  for (const id of ['sign-in', 'check', 'documents', 'report']) byId(id).hidden = id !== section;
  byId('tabs').hidden = !admitted;
  for (const tab of byId('tabs').children) {
    tab.hidden = tab.hash === '#report' && !shownReport;
    tab.setAttribute('aria-current', tab.hash === `#${section}` && 'page');
  }
  byId('save-report').hidden = byId('print-report').hidden = section !== 'report';
  byId('sign-out').hidden = !admitted || !sessionStorage.getItem('token');
  byId('messages').classList.toggle('narrow', section !== 'report');
  if (section !== 'report') document.title = 'Reprise';
}

function askForToken(error) {
  if (/certificate/.test(error.message))
    return tell('notice', 'This server needs a client certificate.');
  if (sessionStorage.getItem('token')) tell('notice', 'The server does not know this token.');
  sessionStorage.clear();
  admitted = false;
  showSection();
  byId('token').focus();
}

async function enter() {
  try {
    await loadCollections();
    admitted = true;
    showSection();
  } catch (error) {
    showError(error);
  }
}

onSubmit('sign-in', () => {
  // A header holds only ASCII, and so does every token.
  sessionStorage.setItem('token', byId('token').value.trim().replace(/[^!-~]/g, '?'));
  byId('sign-in').reset();
  byId('messages').replaceChildren();
  enter();
});
byId('sign-out').onclick = () => {
  sessionStorage.clear();
  location.reload();
};
addEventListener('hashchange', () => {
  byId('messages').replaceChildren();
  showSection();
});
if (!location.hash) history.replaceState(null, '', '#check');
setUpCheck();
setUpLibrary();
enter();
