const RING = 'M8 1.75a6.25 6.25 0 1 0 0 12.5 6.25 6.25 0 0 0 0-12.5';
const SHIELD = 'M8 1.5 2.75 3.5v4.25c0 3.25 2.25 5.5 5.25 6.75 3-1.25 5.25-3.5 5.25-6.75V3.5z';

/** Outlines on a grid of 16 by 16. */
export const ICON_PATHS = {
  search: 'M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9m3.3 7.8 3.2 3.2',
  clock: `${RING}M8 4.75V8l2.25 1.5`,
  alert: `${RING}M8 5v3.5M8 11v.01`,
  help: `${RING}M6.25 6.25a1.75 1.75 0 1 1 2.6 1.53c-.5.28-.85.6-.85 1.22M8 11.25v.01`,
  unknown: `${RING}M5.5 8h5`,
  theme: `${RING}v12.5M8 5h3.5M8 8h5M8 11h3.5`,
  shield: `${SHIELD}M5.75 8l1.6 1.6 3-3.2`,
  check: 'm3.5 8.5 3 3 6-7',
  close: 'm4 4 8 8m0-8-8 8',
  plus: 'M8 3.5v9M3.5 8h9',
  down: 'm4 6 4 4 4-4',
  up: 'm4 10 4-4 4 4',
  left: 'm10 4-4 4 4 4',
  right: 'm6 4 4 4-4 4',
  pause: 'M5.75 3.5v9m4.5-9v9',
  play: 'm5 3.25 7.5 4.75L5 12.75z',
  refresh: 'M13.25 8A5.25 5.25 0 1 1 11.5 4.1L13.25 5.75m0-3.25v3.25H10',
  download: 'M8 2.5v7.5M5 7.25l3 3 3-3M3 13.25h10',
  code: 'M5 4.5 1.75 8 5 11.5m6-7L14.25 8 11 11.5M9.25 3l-2.5 10',
  copy: 'M5.75 5.75h7.5v7.5h-7.5zM10.25 3.5v-.75h-7.5v7.5h.75',
  filter: 'M2.5 4h11M4.5 8h7M6.5 12h3',
  leave: 'M6.5 2.75H3v10.5h3.5M7 8h6.75m-2.5-2.75L14 8l-2.75 2.75',
};
export type IconName = keyof typeof ICON_PATHS;
