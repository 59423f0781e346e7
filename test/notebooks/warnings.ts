// The warnings that each notebook may give, with the words of its text that explain them.
const MISSED = /a target was missed|targets were missed/;
const STARVED = /got no update/;

export const EXPLAINED = {
  'changing-links': [[/links change until/, "These runs warn that the link's changes do not repeat"]],
  'fig1-relay': [
    [MISSED, 'misses its target, so expect warnings'],
    [STARVED, 'A run that stalls delivers nothing'],
  ],
  'fig2-weighted-star': [[MISSED, 'a source ended more than 2% over its target']],
  'fig3-functions-of-age': [[MISSED, 'The warnings of missed targets are a finding too']],
  'fig4-debts': [[MISSED, 'expect a warning that they were missed']],
  'meeting-targets': [
    [MISSED, 'Many of these runs miss their targets'],
    [/had not settled|rare spells/, 'a run was too short to settle or to trust'],
  ],
  'start-here': [[MISSED, 'the run warns that it missed']],
  'your-own-network': [
    [MISSED, 'Expect warnings about those that miss a target'],
    [STARVED, 'stops serving'],
  ],
};

/** The tests' runs are far shorter than a reader's, so they may also be noisy or end over a goal. */
export const OF_SHORT_RUNS = [
  MISSED,
  /a budget was broken|budgets were broken/,
  /too short for a sound interval|its interval may be too narrow|had not settled/,
  /though bad luck can raise it/,
];
