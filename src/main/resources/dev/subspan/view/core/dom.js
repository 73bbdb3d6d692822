// The few things that components need of the browser itself.

import { useLayoutEffect, useRef, useState } from '../lib/preact.js';

const DOWNLOAD_MILLIS = 60_000;

/**
 * @template {Element} [E=HTMLElement]
 * @typedef {Event & { currentTarget: E }} EventOn
 */

/** A ref for an element, and that element's width, which is 0 until it is on the page. */
export function useWidth() {
  const ref = useRef(/** @type {HTMLElement | null} */ (null));
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const element = ref.current;
    if (!element) return;
    const observer = new ResizeObserver(() => setWidth(element.clientWidth));
    observer.observe(element);
    setWidth(element.clientWidth);
    return () => observer.disconnect();
  }, []);
  return { ref, width };
}

/** @param {string} title */
export function useTitle(title) {
  useLayoutEffect(() => {
    document.title = `${title} · Subspan`;
    return () => {
      document.title = 'Subspan';
    };
  }, [title]);
}

/**
 * How far the pointer is from the left edge of the element that listens.
 * @param {PointerEvent & EventOn} event
 */
export const pointerX = event => event.clientX - event.currentTarget.getBoundingClientRect().left;

/**
 * @param {(value: string) => void} take
 * @returns {(event: EventOn<HTMLInputElement>) => void}
 */
export const withValue = take => event => take(event.currentTarget.value);

/**
 * @param {() => void} action
 * @returns {(event: Event) => void}
 */
export const onSubmit = action => event => {
  event.preventDefault();
  action();
};

/**
 * @param {Blob} content
 * @param {string} name
 */
export function saveFile(content, name) {
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(content), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_MILLIS);
}
