// Appended to a report, it logs the seconds to open it, and those of each kind of click, until the
// page is drawn again. Each kind is done several times, and the slowest counts.
import {
  all,
  buttonOf,
  byId,
  choosing,
  drawn,
  find,
  press,
  report,
  textsOf,
  type,
} from '../../tests/report/reader.js';

// The second frame begins only when the first is on its way to the screen.
const shown = () => drawn().then(drawn);

const pause = time => new Promise(resolve => setTimeout(resolve, time));

async function slowest(section, actions) {
  let most = 0;
  for (const action of actions) {
    byId(section).scrollIntoView();
    await pause(300);
    const start = performance.now();
    await action();
    await shown();
    most = Math.max(most, performance.now() - start);
  }
  return most;
}

async function measure() {
  await shown();
  const times = [performance.now()];
  await pause(3000); // a new browser is still busy with its own start
  const names = textsOf(all('.names text'));
  const steps = [0.1, 0.5, 0.9, 1].map(
    share => () => type(byId('slider'), Math.round(share * byId('slider').max)),
  );
  const click = (text, section) => () => buttonOf(text, byId(section)).click();
  const chooseLargest = () => choosing(() => document.querySelector('#clusters td a').click());
  times.push(
    await slowest(
      'samples',
      ['Genome', 'Nearest', 'Bases', 'Next'].map(text => click(text, 'samples')),
    ),
  );
  times.push(await slowest('tree', steps));
  times.push(
    await slowest(
      'samples',
      [0, 0.3, 0.6].flatMap(share => [
        () => type(byId('search'), names[Math.floor(share * names.length)]),
        () => choosing(() => press(byId('search'), 'Enter')),
      ]),
    ),
  );
  let cluster = 0;
  for (const step of steps) {
    await find(names[0]);
    step();
    cluster = Math.max(cluster, await slowest('clusters', [chooseLargest]));
  }
  times.push(cluster);
  times.push(
    await slowest('tree', [
      ...['log', 'cladogram', 'log', 'cladogram'].map(id => () => byId(id).click()),
      () => type(byId('column'), 1, 'selectedIndex'),
      () => choosing(click('Show in the whole tree', 'near')),
    ]),
  );
  return times.map(time => (time / 1000).toFixed(2)).join(' ');
}

report(measure());
