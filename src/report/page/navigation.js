// Following an address within the page. A new one is brought into view. One that Back or Forward
// returns to gets the scroll position and the focus that it was left with.
import {byId} from './dom.js';
import {change, choiceOf, state} from './state.js';
import {revealRow} from './tree_view.js';

const places = new Map(); // by the state of an entry of the history
let entry = null;

function rememberPlace() {
  places.set(entry, {y: window.scrollY, focused: document.activeElement, choice: state.choice});
}

// Returns whether the entry is one that the reader has left before.
function enterEntry() {
  if (history.state === null) history.replaceState(`${Date.now()} ${places.size}`, '');
  entry = history.state;
  return places.has(entry);
}

function returnTo({y, focused, choice}) {
  if (choice) change({choice});
  focused.focus({preventScroll: true});
  window.scrollTo(0, y);
}

// Find keeps the keyboard, so that Enter can go on to its next match.
function goToAddress() {
  const choice = choiceOf(location.hash);
  if (!choice) return;
  const heading = byId('near').firstElementChild;
  const isFinding = document.activeElement === byId('search');
  change({choice, found: isFinding ? state.found : []});
  if (choice.isInTree) {
    revealRow(choice.row);
    return;
  }
  if (!isFinding) heading.focus({preventScroll: true});
  heading.scrollIntoView();
}

export function startNavigation() {
  window.onhashchange = () => (enterEntry() ? returnTo(places.get(entry)) : goToAddress());
  window.addEventListener('click', rememberPlace, true);
  window.addEventListener('keydown', rememberPlace, true);

  // Going to the present address changes no hash.
  window.addEventListener('revisit', goToAddress);
  document.onclick = ({target}) => {
    const link = target.closest('a');
    if (link && link.getAttribute('href') === location.hash) goToAddress();
  };
  enterEntry();
  goToAddress();
}
