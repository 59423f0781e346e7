// Which columns hold the sender and the receiver. The expected links are read off each file by eye.
import { describe } from 'vitest';
import { fault, reads, refuses } from './files';

const PAIRS = [
  ['src_mac', 'dst_mac'],
  ['MAC (source)', 'MAC (destination)'],
  ['wpan.src64', 'wpan.dst64'],
  ['TXADDR', 'RXADDR'],
  ['FromNodeId', 'ToNodeId'],
  ['sender', 'receiver_ip'],
  ['sending radio', 'receiving radio'],
  ['boardtx', 'boardrx'],
];

describe.each(PAIRS)('the headings %s and %s', (from, to) => {
  reads([
    [`${to},${from},pdr\ngw,a,0.9\na,gw,0.2`, {}, 'a-gw:0.9:0.2', /^(?!.*as a header)/],
    [`batch,${from},${to},pdr\n1,a,gw,0.9`, {}, 'a-gw:0.9', /^$/],
    [`tx_power,rx_power,${to},${from},pdr\n3,-70,2,1,0.9`, {}, '1-2:0.9', /^$/],
    [`${to},${from}\ngw,a\ngw,b`, {}, 'a-gw b-gw', /^(?!.*as the sender)/],
    [`# ${to},${from}\ngw,a\ngw,b`, {}, 'a-gw b-gw', /^$/],
    [`${to},${from},length\ngw,a,4\ngw,b,9`, { range: 5 }, 'a-gw'],
    [`[{"${to}": "gw", "${from}": "a"}]`, {}, 'a-gw'],
  ]);
});

describe('headings among others', () => {
  reads([
    [fault('receiver-first.csv'), {}, 's1-gw:0.9:0.2'],
    [fault('run-column.csv'), {}, 's1-gw:0.9 s2-gw:0.2'],
    ['start,end,src_mac,dst_mac,pdr\n0,5,a,b,0.9', {}, 'a-b:0.9'],
    ['src_mac,dst_mac,tx,rx,pdr\na,b,10,9,0.9', {}, 'a-b:0.9'],
    ['src_ip,dst_ip,source,target,pdr\nc,d,a,b,0.9', {}, 'a-b:0.9'],
    ['dst_site,src_site,load\ndst_east,src_east,7', {}, 'src_east-dst_east', /^(?!.*as a header)/],
    ['tx,tx_ok,rx,rx_ok,pdr\na,10,b,9,0.9', {}, 'a-b:0.9'],
    ['tx_ok,rx_ok,tx,rx,pdr\n10,9,a,b,0.9', {}, 'a-b:0.9'],
    ['tx,rx,src_ip,dst_ip,pdr\na,b,c,d,0.9', {}, 'a-b:0.9'],
    ['src_ip,dst_ip,u,v,pdr\nc,d,a,b,0.9', {}, 'a-b:0.9'],
    ['u,v,src_ip,dst_ip,pdr\na,b,c,d,0.9', {}, 'a-b:0.9'],
    ['site,batch,src_ip,dst_ip,pdr\nc,d,a,b,0.9', {}, 'a-b:0.9'],
    ['run,seed,src_site,dst_site,pdr\n1,2,a,b,0.9', {}, 'a-b:0.9'],
    ['src_rssi,dst_rssi,src_site,dst_site,pdr\n-70,-80,a,b,0.9', {}, 'a-b:0.9'],
  ]);
});

describe('columns that must be guessed', () => {
  const guess = (header, row, sender) => [
    `${header},pdr\n${row},0.9`,
    {},
    'a-b:0.9',
    new RegExp(`"${sender}" as the sender`),
  ];
  reads([
    guess('von,nach', 'a,b', 'von'),
    guess('top,bottom', 'a,b', 'top'),
    guess('tower,gateway', 'a,b', 'tower'),
    guess('gateway,sender', 'b,a', 'sender'),
    guess('rxBoard,node', 'b,a', 'node'),
    guess('run,node,neighbor', '1,a,b', 'node'),
    guess('batch,rx_gateway,tx_sensor', '1,b,a', 'tx_sensor'),
    guess('car,receiver,data_source', 'a,b,c', 'car'),
    guess('car,rx_gateway,rssi,data_source', 'a,b,-70,c', 'car'),
    guess('tx_radio,rx_radio,src_ip,dst_ip', 'a,b,c,d', 'tx_radio'),
    guess('source,next_hop,dst_addr', 'a,b,c', 'source'),
    guess('von,nach,tx_ok,rx_ok', 'a,b,10,9', 'von'),
    guess('node,parent,tx_ok,rx_ok', 'a,b,10,9', 'node'),
    guess('node,parent,src_ip,dst_ip', 'a,b,c,d', 'node'),
  ]);
  refuses([
    ['name,tx_power,rx_power,p\na,3,4,0.9\nb,5,6,0.8', {}, /a row describes one source/],
    ['source,target_age,p\na,3,0.9\nb,5,0.8', {}, /a row describes one source/],
  ]);
});

describe('two sets of columns that could hold the nodes', () => {
  const noted = (header, row, others) => [
    `${header},pdr\n${row},0.9`,
    {},
    'a-b:0.9',
    others ? new RegExp(`read the nodes under .*, not under ${others}; else, head`) : /^$/,
  ];
  reads([
    ['client,server,src_ip,dst_ip,pdr\na,b,c,d,0.9', {}, 'a-b:0.9', /"client" as the sender/],
    ['device,receiver,pdr,src_ip,dst_ip\na,b,0.9,c,d', {}, 'a-b:0.9', /"device" as the sender/],
    noted('sender,dst_ip,src_ip', 'a,b,c'),
    noted('head,tail,src_ip,dst_ip', 'c,d,a,b', '"head" and "tail"'),
    noted('src_ip,dst_ip,start,end', 'a,b,c,d', '"start" and "end"'),
    noted('mote,peer,tx,rx', 'c,d,a,b', '"mote" and "peer"'),
    noted('src_x,src_y,dst_x,dst_y,src_mac,dst_mac', '1,1,2,2,a,b', '"src_x" and "src_y"'),
    noted('site,batch,source,target', 'c,d,a,b'),
    noted('site,src_ip,dst_ip', 'c,a,b'),
    noted('src_ip,dst_ip,site,batch', 'a,b,c,d'),
  ]);
});

describe('a first row that may be a header or a link', () => {
  const first = 'source_east,dest_east';
  reads([
    [`${first}\na,b`, {}, 'a-b', /:1: read this row as a header; .* put "source,target" above/],
    [`source,target\n${first}\na,b`, {}, 'source_east-dest_east a-b', /^(?!.*header)/],
    ...[`${first},pdr\na,b,1`, 'src_mac,dst_mac\na,b', 'u,v\na,b'].map((x) => [x, {}, 'a-b', /^$/]),
    ['# dest_east,source_east\nb,a', {}, 'a-b', /^$/],
    ['a,b', { columns: first.split(',') }, 'a-b', /^$/],
  ]);
});

describe('names and remarks that have such words', () => {
  reads([
    ['tx1,rx1\na,b', {}, 'tx1-rx1 a-b'],
    ['src_a,dst_a\na,b', {}, 'src_a-dst_a a-b'],
    ['src_east,dst_east', {}, 'src_east-dst_east'],
    ['src_east,dst_east\nsrc_west,dst_west', {}, 'src_east-dst_east src_west-dst_west'],
    ["src_east dst_east {'pdr': 0.9}\na b {'pdr': 0.8}", {}, 'src_east-dst_east:0.9 a-b:0.8'],
    [
      'src_east,dst_east,good\nsrc_west,dst_west,bad',
      { reliability: 1 },
      'src_east-dst_east src_west-dst_west',
    ],
    ['# from May, to June, by us\na,b,0.9', {}, 'a-b:0.9'],
    ['# survey,valid from,valid to\na,b,0.9', {}, 'a-b:0.9'],
    ['# src_mac dst_mac quality\na b 0.9', {}, 'a-b:0.9'],
  ]);
});
