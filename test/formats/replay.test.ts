// The expected steps are worked out by hand from each file's rows.
import { expect, it } from 'vitest';
import { loadScenario, roundRobin, simulate } from '../../src';
import { file, load, refusal } from './files';

const TABLE = 'time,from,to,pdr\n10,a,b,0.9\n14,a,b,0\n12,b,c,0.5\n12.5,b,c,0.7\n12,a,b,0.9';
const TRACE = `{"channels": [11, 12, 13, 14]}
datetime,src,dst,channel,pdr
2020-01-01T23:59:00.0,0,1,11,0.8
2020-01-01T23:59:30.0,0,1,12,0.4
2020-01-02T00:00:00.0,0,1,11,0.4
2020-01-02T00:01:00.0,1,0,11,0.2`;

it('holds each measurement until the next, and averages those of one slot', () => {
  expect(load(TABLE, { slotLength: 1 }).links).toEqual([
    [
      'a',
      'b',
      {
        steps: [
          [0, 0.9],
          [4, 0],
        ],
      },
    ],
    ['b', 'c', { steps: [[0, 0.6]] }],
  ]);
});

it('takes the mean over the channels of a trace, each way', () => {
  const { links, notes } = load(TRACE, { slotLength: 0.01, seen: true, repeat: true });
  const rest = { repeat: 18_000, seen: true };
  expect(links).toEqual([
    [
      0,
      1,
      {
        steps: [
          [0, 0.3],
          [6000, 0.2],
        ],
        ...rest,
      },
      { steps: [[0, 0.05]], ...rest },
    ],
  ]);
  expect(notes).toContain(
    'net.txt: replays measurements up to slot 12,000, and repeats every 18,000 slots',
  );
});

it('closes directions by their means, and cuts the steps at a given period', () => {
  const options = { slotLength: 60, minReliability: 0.2, repeat: 1 };
  expect(load(TRACE, options).links).toEqual([[0, 1, { steps: [[0, 0.3]], repeat: 1 }, 0]]);
});

it.each([
  ['2024-03-01 13:00', '2024-03-01 13:02'],
  ['2024/03/01 13:00:00 UTC', '2024-03-01T14:02:00+01:00'],
  ['9:59:00', '10:01:00'],
  ['1709298000.1', '1709298120.1'],
])('reads the times %s and %s', (first, second) => {
  const content = `from,to,pdr,Time (s)\na,b,1,${first}\na,b,0,${second}`;
  expect(load(content, { slotLength: 0.01 }).links[0][2]).toEqual({
    steps: [
      [0, 1],
      [12_000, 0],
    ],
  });
});

it('replays in a scenario', async () => {
  file('slot,from,to,pdr\n0,a,b,1\n2,a,b,0', 'timed.csv');
  const topology = { file: 'timed.csv', slotLength: 1, repeat: true };
  const scenario = { topology, interference: 'none', flows: { collectAt: 'b' } };
  const network = loadScenario(file(JSON.stringify(scenario), 'net.json'));
  expect((await simulate(network, roundRobin(), { slots: 400 })).total).toBe(1.75); // 1, 1, 2, 3
});

it.each([
  ['from,to,pdr\na,b,1', {}, /needs a column named "time"/],
  ['time,from,to\n1,a,b', {}, /has no reliabilities to replay/],
  ['time,from,to,pdr\n09:00,a,b,1', {}, /such as .*13:05:00 or .*not "09:00"/],
  ['time,from,to,pdr\n01/02/2024,a,b,1', {}, /^net.txt:2: expected a time.*"01\/02\/2024"/],
  [TABLE, { slotLength: 1e-9 }, /set a longer "slotLength"/],
  [TABLE, { reliability: 0.5 }, /^reliability: cannot be given with "slotLength"/],
])('refuses %j with %j', (content, options, message) => {
  expect(refusal(() => load(content, { slotLength: 1, ...options }))).toMatch(message);
});

it('says so when every measurement falls in one slot, and which length suits day numbers', () => {
  const days = 'time,dst_mac,src_mac,pdr\n45352.375,b,a,0.9\n45352.5,b,a,0.1';
  const [note] = load(days, { slotLength: 1 }).notes;
  expect(note).toMatch(/every measurement falls in slot 0.* span 0.125, .* day numbers/);
  // The times are three hours apart.
  const second = Number(/one second is ([\d.]+)/.exec(note)[1]);
  const [[from, , { steps }]] = load(days, { slotLength: second }).links;
  expect([from, steps[1][0] / 3600]).toEqual(['a', expect.closeTo(3, 2)]);
  expect(load(days, { slotLength: 0.125 }).notes[0]).toMatch(/up to slot 1,/);
});

it.each([
  ['45352.375', '45353.5', 0.01, true],
  ['45352.375', '45353.5', 61 / 86_400, true],
  ['45352.375', '45353.5', 60 / 86_400, false],
  ['36526', '73050.5', 1, true], // 1 January 2000 and 31 December 2099
  ['36525.5', '36530', 1, false],
  ['73049', '73051', 1, false],
  ['12:00:00', '13:00:00', 1, false],
])('from %s to %s, in slots of %d, speaks of day numbers: %s', (first, last, slotLength, does) => {
  const [note] = load(`time,from,to,pdr\n${first},a,b,0.9\n${last},a,b,0.2`, { slotLength }).notes;
  expect([/up to slot/.test(note), /day numbers/.test(note)]).toEqual([true, does]);
});
