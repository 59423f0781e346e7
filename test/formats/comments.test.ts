// The expected links are read off each file by eye.
import { describe } from 'vitest';
import { fault, reads, refuses } from './files';

const SKIPPED = /skipped 1 row .* as commented out; .* put the name in double quotes/;
const READ = /read 1 row .* as data; to leave such a row out, put a space after its mark/;

describe('a marked row under a header and one link', () => {
  const under = (row) => `source,target,pdr\nGW,a,0.9\n${row}`;
  const left = (note) => (row) => [under(row), {}, 'GW-a:0.9', note];
  const NAMES = ['#old', '# 1', '#1st', '%1', '//1', '%old', '%R', '%TODO', '%GW', '//a', '##1'];
  reads([
    ...NAMES.map((name) => `${name},a,0.8`).map(left(SKIPPED)),
    ...['#1,a,', '#1,a', '#1,a,80', '#1,,0.8', '"# old","a","0.8"'].map(left(SKIPPED)),
    ...['#TODO,check,', '#a,b,soon', '#a,b,0.8,c', '"# see, a, 0.8",,'].map(left(/^$/)),
    ...['#1', '#12', '%RH', '%CPU'].map((x) => [
      under(`${x},a,0.8`),
      {},
      `GW-a:0.9 ${x}-a:0.8`,
      READ,
    ]),
    ...['#old', '# 1', '//a'].map((x) => [under(`"${x}",a,0.8`), {}, `GW-a:0.9 ${x}-a:0.8`]),
    [under('#old,a,0.8\nGW,#old,0.7'), {}, 'GW-a:0.9 #old-a:0.8 GW-#old:0.7', READ],
    [under('#1,a,0.8\n#2,a,\n#old,a,1'), {}, 'GW-a:0.9 #1-a:0.8', /skipped 2 rows/],
  ]);
});

describe('comments', () => {
  reads([
    [fault('comment-leaf.csv'), {}, 'a-gw:0.9 b-gw:0.7', SKIPPED],
    [fault('comment-run.csv'), {}, 'a-gw:0.85', SKIPPED],
    [fault('comment-todo.csv'), {}, 'a-gw:0.9 b-gw:0.8'],
    [fault('comment-footer.csv'), { range: 10 }, 'a-b b-c', SKIPPED],
    [',a,b\na,0,0.9\nb,0.9,0\n%MAX,0.9,0.9', {}, 'a-b:0.9', SKIPPED],
    [',#1,#2\n#1,,0.9\n#2,0.9,\n#max,0.9,0.9', {}, '#1-#2:0.9', SKIPPED],
    ['name,x,y\na,0,0\nb,1,0\n#mean,0.5,0', { range: 2 }, 'a-b', SKIPPED],
    ['name,x,y\na,0,0\nb,1,0\n#1,1,0\n#1,2,0', { range: 2 }, 'a-b', /skipped 2 rows/],
    ['from,to,pdr\n1,2,0.9\n%RH,2,0.5', {}, '1-2:0.9 %RH-2:0.5', READ],
    ['% src, dst, channel and pdr are logged\na,b\nb,c', {}, 'a-b b-c'],
    ['% 34 78\n1 2\n2 3', {}, '1-2 2-3', /^$/],
    ['1 2\n% 34 78\n2 3', {}, '1-2 2-3', SKIPPED],
    ['1 2\n# second part\n2 3', {}, '1-2 2-3', /^$/],
  ]);
  refuses([['from,to,pdr\n#1,gw,0.9\n#2,gw,80', {}, /^net.txt:3: .* not "80"/]]);
});

describe('a comment with words that could be headings', () => {
  const PHRASES = ['sender and receiver', 'links with weight', 'source to sink', 'x and y'];
  reads([
    ...[...PHRASES, 'mean pdr values', 'link distance table'].map((words) => [
      `# ${words}\n1 2 0.9\n2 3 0.8`,
      {},
      '1-2:0.9 2-3:0.8',
      /column 3 has no name/,
    ]),
    ['# x y coordinates\na 1 2\nb 2 3', { range: 2 }, 'a-b'],
    ['# weight to from\n5 b a', {}, 'a-b'],
    ['# pdr to src\n0.9 b a', {}, 'a-b:0.9'],
    ['# mote peer weight\na b 0.9', {}, 'a-b', /"weight" is not read/],
    ['mote,peer,load\n# src_mac,dst_mac,pdr\n1,2,57', {}, '1-2', /"mote" as the sender/],
    ['# x,y,z\nmote,peer,load\n1,2,57', {}, '1-2', /"mote" as the sender/],
    ['Lab survey May\n# dst src pdr\n2 1 0.9', {}, '1-2:0.9', /skipped the row "Lab survey May"/],
  ]);
  refuses([
    ['# x y z\n1 2 1\n2 3 1', {}, /holds positions/],
    ['# name weight\na 3\nb 5', {}, /a row describes one source/],
    ['# mote peer pdr\na b 90', {}, /"pdr" of the edge/],
  ]);
});

describe("names that start with a comment's mark", () => {
  reads([
    [fault('hash-names.csv'), {}, '#1-#2:0.9 #2-c:0.8 c-#1:0.7', /:2: read 2 rows .* as data/],
    ['from;to;pdr\n%RH;hub;0,9\nb;hub;0,8', {}, '%RH-hub:0.9 b-hub:0.8', /as data/],
    ['from\tto\tpdr\n#1\thub\t0.9\n#2\thub\t0.8', {}, '#1-hub:0.9 #2-hub:0.8'],
    ['from,to\n//a,b\nb,c', {}, 'b-c', SKIPPED],
    [',from,to,pdr\n0,#1,b,0.9\n1,b,#2,0.8', {}, '#1-b:0.9 b-#2:0.8', /^$/],
    ['#1,#2,0.9\n#2,c,0.8\nc,#1,0.7', {}, 'c-#1:0.7', /:1: skipped 2 rows .*"#1", "#2"/],
    [
      'name,x,y\ngw,5,5\n#1,3.5,2\n#2,7,1\n#3,1,4\n#4,8,9',
      { range: 6 },
      'gw-#1 gw-#2 gw-#3 gw-#4 #1-#2 #1-#3',
      /read 4 rows/,
    ],
    [
      'source,target,pdr,note\na,gw,0.9,ok\n#2,gw,0.8\nb,gw,0.7,x',
      {},
      'a-gw:0.9 #2-gw:0.8 b-gw:0.7',
      /:3: read 1 row/,
    ],
    ['source,target,pdr\ngw,1,0.9\n#1,gw,0.8', {}, 'gw-1:0.9', /:3: skipped 1 row/],
    ['source,target,pdr\ngw,1,0.9\n#2,gw,0.8', {}, 'gw-1:0.9 #2-gw:0.8', /as data/],
    ['source,target\n#second floor, east wing\na,b\nb,c', {}, 'a-b b-c', /:2: skipped 1 row/],
    ['source,target\na,b\n#b,c\nc,d', {}, 'a-b c-d', /put the name in double quotes/],
    ['source,target\n10.0.0.1,gw\n#10.0.0.2,gw', {}, '10.0.0.1-gw', /commented out/],
    ['a b 0.9\n"# 1" b 0.8', {}, 'a-b:0.9 # 1-b:0.8'],
    ['from,to,pdr\nn2,n3,0.9\n#n1,n2,0.8', {}, 'n2-n3:0.9', SKIPPED],
    ['a b\n#1 b', {}, 'a-b', /commented out/],
    ['# c,b,0.1\na,b,0.9', {}, 'a-b:0.9', /commented out/],
    ["a b {'pdr': 0.9}\n#1 b {'pdr': 0.8} # weak", {}, 'a-b:0.9', /commented out/],
    ['# Directed graph\n# FromNodeId\tToNodeId\n0\t1\n# second part\n1\t2', {}, '0-1 1-2', /^$/],
    ['#from,to,pdr\na,b,0.9\nb,c,0.8', {}, 'a-b:0.9 b-c:0.8', /^$/],
    ['name,x,y\n#1,0,0\n#2,3,4\nc,6,8', { range: 5 }, '#1-#2 #2-c'],
    [',#1,#2,c\n#1,0,0.9,0\n#2,0.9,0,1\nc,0,1,0', {}, '#1-#2:0.9 #2-c'],
    [',#1,#2,#3\n#1,0,0.9,0\n#2,0.9,0,1\n#3,0,1,0', {}, '#1-#2:0.9 #2-#3'],
    ['from,to,pdr\na,b,0.9\n#a,c,0.1\nb,c,0.8', {}, 'a-b:0.9 b-c:0.8', /:3: .* commented out/],
    ['from,to,pdr\n1,2,0.9\n#7,2,0.1', {}, '1-2:0.9', /commented out/],
    ['from,to,pdr\na,b,0.9\n# c,b,0.1', {}, 'a-b:0.9', /commented out/],
    ['from to pdr\na b 0.9\n#1 #2 0.1', {}, 'a-b:0.9', /commented out/],
    ['#1,hub,0.9\na,hub,0.8', {}, 'a-hub:0.8', /commented out/],
    ['from,to,pdr\na,b,0.9\n#measured, by us, in May', {}, 'a-b:0.9', /^$/],
    ['src,dst,channel,pdr\n#1,b,11,0.9\na,b,11,0.8', {}, 'a-b:0.8:0', /commented out/],
  ]);
  refuses([
    ['from to pdr\nc #1 0.7', {}, /put quotes around a cell that holds a space or a #/],
    ['a b\nb #1', {}, /put quotes around a name that starts with #/],
  ]);
});
