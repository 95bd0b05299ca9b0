// What a reader can see and do in a report, for the probes and the benchmark.

export const byId = id => document.getElementById(id);
export const all = (selector, within = document) => [...within.querySelectorAll(selector)];
export const boxOf = element => element.getBoundingClientRect();
export const textsOf = elements => elements.map(element => element.textContent);

export function seen(selector, within) {
  return all(selector, within).filter(element => !element.closest('[display=none], [hidden]'));
}

export function type(control, value, property = 'value') {
  control[property] = value;
  control.dispatchEvent(new Event('input', {bubbles: true}));
}

export function press(element, key) {
  element.dispatchEvent(new KeyboardEvent('keydown', {key, bubbles: true, cancelable: true}));
}

export function buttonOf(text, within) {
  return seen('button', within).find(button => button.textContent === text);
}

// Resolves once the page has been drawn again.
export function drawn() {
  return new Promise(resolve => requestAnimationFrame(() => setTimeout(resolve)));
}

// Does what chooses a genome or a cluster, and resolves when the page has followed.
export function choosing(action) {
  return new Promise(resolve => {
    for (const event of ['hashchange', 'revisit']) {
      window.addEventListener(event, () => setTimeout(resolve), {once: true});
    }
    action();
  });
}

export function find(name) {
  byId('search').focus();
  type(byId('search'), name);
  return choosing(() => press(byId('search'), 'Enter'));
}

// For verdict_in of browser.sh.
export function report(verdict) {
  verdict.catch(failure => `FAILED: ${failure.message}`).then(text => console.log(`[[${text}]]`));
}
