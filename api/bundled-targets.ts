// The targets of libs/targets, for where there is no file system.
import ecp5 from '../libs/targets/ecp5.json' with { type: 'json' };
import hx8k from '../libs/targets/ice40-hx8k.json' with { type: 'json' };
import up5k from '../libs/targets/ice40-up5k.json' with { type: 'json' };
import osu018 from '../libs/targets/osu018.json' with { type: 'json' };
import osu035 from '../libs/targets/osu035.json' with { type: 'json' };
import umc180 from '../libs/targets/umc180.json' with { type: 'json' };
import xc4v from '../libs/targets/xc4v.json' with { type: 'json' };
import xc5v from '../libs/targets/xc5v.json' with { type: 'json' };
import xc6v from '../libs/targets/xc6v.json' with { type: 'json' };
import xc7 from '../libs/targets/xc7.json' with { type: 'json' };

export const BUNDLED_TARGETS = {
  ecp5,
  'ice40-hx8k': hx8k,
  'ice40-up5k': up5k,
  osu018,
  osu035,
  umc180,
  xc4v,
  xc5v,
  xc6v,
  xc7,
};
