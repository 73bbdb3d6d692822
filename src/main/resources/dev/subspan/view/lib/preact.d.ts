export { html } from 'htm/preact';
export { type ComponentChildren, h, render } from 'preact';
export { useEffect, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
