// The signal chart: pointing at it, and picking a stretch of it, by mouse, finger or keys.

import { pointerX, useWidth } from '../core/dom.js';
import { describeMoment, silencesOf } from '../core/past.js';
import d3 from '../lib/d3.js';
import { html, useMemo, useRef, useState } from '../lib/preact.js';
import { drawRows } from './signal-rows.js';

/** @import { Clock } from '../core/clock.js' */
/** @import { EventOn } from '../core/dom.js' */
/** @import { Navigation } from '../core/view.js' */
/** @import { ComponentChildren } from '../lib/preact.js' */
/** @import { Past, Range } from '../types.js' */
/** @import { Frame } from './signal-rows.js' */
/** @typedef {ReturnType<typeof usePointing>} Pointing */

const KEY_STEPS = 50;
const LEAST_DRAG = 6;
const LEAST_RANGE = 10;
const HINT =
  'Drag across a stretch to pick it. By keyboard, the arrows move, Shift picks, Enter zooms in and minus zooms out.';
const TOUCH_HINT = 'Tap to read the values. Drag sideways across a stretch to pick it.';

/** The time that is pointed at, which the pictures of one panel share. */
export const usePointing = () => useState(/** @type {{ time: number, spoken: boolean } | null} */ (null));

/** @param {Range} range */
export const zoomedOut = ({ from, to }) => ({ from: from - (to - from), to: to + (to - from) });

/**
 * @param {number} one
 * @param {number} other
 */
const rangeBetween = (one, other) =>
  Math.round(one) === Math.round(other)
    ? null
    : { from: Math.round(Math.min(one, other)), to: Math.round(Math.max(one, other)) };

/**
 * @param {object} props
 * @param {Past} props.past
 * @param {Clock} props.clock
 * @param {Navigation} props.nav
 * @param {string[]} props.channels
 * @param {Range[]} props.baseline
 * @param {boolean} props.loading whether `past` is still that of the range before
 * @param {(picked: Range) => ComponentChildren} [props.actions] what can be done with a picked stretch
 * @param {Pointing} props.pointing
 * @param {{ title: string, draw: (frame: Frame) => unknown, describe: (time: number) => string }} [props.content] in place of the channels
 */
export function Signal({ past, clock, nav, channels, baseline, loading, actions, pointing, content }) {
  const { ref, width } = useWidth();
  const [pointed, setPointed] = pointing;
  const [dragged, setDragged] = useState(/** @type {Range | null} */ (null));
  const anchor = useRef(/** @type {number | null} */ (null));
  const { from, to } = past.range;
  const left = content ? 34 : width < 500 ? 44 : 58;
  const x = useMemo(() => d3.scaleLinear([from, to], [left, width - 2]).clamp(true), [from, to, left, width]);
  const silences = useMemo(() => silencesOf(past), [past]);
  const choice = JSON.stringify({ channels, baseline });
  const rows = useMemo(
    () => width > 0 && (content?.draw ?? drawRows)({ past, silences, x, width }, { ...JSON.parse(choice), clock }),
    [past, silences, x, width, choice, clock, content],
  );
  const picked = dragged ?? nav.view.picked;
  const step = (to - from) / KEY_STEPS;
  /** @param {number} time */
  const inside = time => Math.max(from, Math.min(to - 1, time));

  const zoomIn = () => {
    if (picked)
      nav.go({ picked: null, range: { from: picked.from, to: Math.max(picked.to, picked.from + LEAST_RANGE) } });
    ref.current?.focus({ preventScroll: true });
  };
  const unpick = () => nav.adjust({ picked: null });
  /** @param {KeyboardEvent} event */
  const press = event => {
    const now = inside(pointed?.time ?? to);
    const next = { ArrowLeft: now - step, ArrowRight: now + step, Home: from, End: to }[event.key];
    const action = { Enter: zoomIn, '-': () => nav.go({ range: zoomedOut(past.range) }), Escape: unpick }[event.key];
    if (loading || event.ctrlKey || event.metaKey || event.altKey || (next === undefined && !action)) return;
    event.preventDefault();
    if (next === undefined) return action?.();
    anchor.current = event.shiftKey ? (anchor.current ?? now) : null;
    if (anchor.current !== null) nav.adjust({ picked: rangeBetween(anchor.current, inside(next)) });
    setPointed({ time: inside(next), spoken: true });
  };
  /** @param {PointerEvent & EventOn} event */
  const stretchTo = event =>
    anchor.current !== null && Math.abs(x(anchor.current) - pointerX(event)) > LEAST_DRAG
      ? rangeBetween(anchor.current, x.invert(pointerX(event)))
      : null;
  /** @param {PointerEvent & EventOn} event */
  const move = event => {
    setPointed({ time: inside(x.invert(pointerX(event))), spoken: false });
    if (event.currentTarget.hasPointerCapture(event.pointerId)) setDragged(stretchTo(event));
  };
  /** @param {PointerEvent & EventOn} event */
  const down = event => {
    if (event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    anchor.current = x.invert(pointerX(event));
    move(event);
  };
  /** @param {PointerEvent & EventOn} event */
  const up = event => {
    if (event.type === 'pointerup' && anchor.current !== null) nav.adjust({ picked: stretchTo(event) });
    anchor.current = null;
    setDragged(null);
  };
  const words =
    pointed &&
    !loading &&
    (content?.describe(inside(pointed.time)) ??
      describeMoment(past, { time: inside(pointed.time), reach: step / 4, silences, channels, clock }));

  return html`
    <div id="signal" class="chart" ref=${ref} tabindex="0" role="group" aria-label=${content?.title ?? 'The channels over time'}
      aria-describedby="signal-readout" aria-busy=${loading}
      onKeyDown=${press} onPointerDown=${down} onPointerMove=${move} onPointerUp=${up} onPointerCancel=${up}
      onPointerLeave=${(/** @type {PointerEvent} */ event) => event.pointerType === 'mouse' && setPointed(null)}
      onBlur=${() => setPointed(null)}>
      <div>${rows}</div>
      ${picked && x(picked.to) > x(picked.from) && html`<div id="picked" style=${{ left: x(picked.from), width: x(picked.to) - x(picked.from) }} />`}
      ${words && html`<div id="pointed" style=${{ left: x(inside(pointed.time)) }} />`}
    </div>
    <div class=${words || picked ? 'foot stuck' : 'foot'}>
      <p id="signal-readout" class=${words ? '' : 'hint'} aria-live=${pointed?.spoken ? 'polite' : 'off'}>
        ${words || (matchMedia('(pointer: coarse)').matches ? TOUCH_HINT : HINT)}
      </p>
      ${
        picked &&
        html`
        <div id="stretch" class="bar">
          <span><b id="stretch-times">${clock.span(picked)}</b> (${clock.length(picked.to - picked.from)})</span>
          <button id="zoom-in" type="button" onClick=${zoomIn}>Zoom in</button>
          ${actions?.(picked)}
          <button class="plain close" type="button" aria-label="Drop the picked stretch" onClick=${unpick}>×</button>
        </div>`
      }
    </div>`;
}
