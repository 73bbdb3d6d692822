// Changes to one machine: the preview before each, and Undo after it.

import { h, useState } from '../lib/preact.js';
import { EditDialog } from './edit-dialog.js';

/** @import { ComponentChildren } from '../lib/preact.js' */
/** @import { Outcome, Preview, Range } from '../types.js' */
/** @import { Routes } from './api.js' */
/** @import { Page } from './machine.js' */

/** @typedef {{ method: string, route: string, body?: object }} Change */
/** @typedef {Change & { title: string, verb: string, picked?: Range }} Proposal */
/** @typedef {(props: { page: Page, close: () => void }) => ComponentChildren} Question */

/**
 * @typedef {object} Editor
 * @property {(change: Change, words?: string) => Promise<void>} apply makes the change, and says so
 * @property {(proposal: Proposal) => void} propose shows what the change would do, and asks
 * @property {(question: Question) => void} ask opens a dialog
 * @property {(cluster: number, name: string) => Promise<boolean>} rename tells whether the name was saved
 * @property {(error: Error) => void} fail
 * @property {(page: Page) => ComponentChildren} dialog
 */

/**
 * @param {Routes} api
 * @param {Page['toast']} toast
 * @param {() => void} changed
 * @returns {Editor}
 */
export function useEditor(api, toast, changed) {
  const [open, setOpen] = useState(/** @type {{ question: Question } | null} */ (null));
  /** @type {Editor['apply']} */
  const apply = async ({ method, route, body }, words) => {
    /** @type {Outcome} */
    const { edit, effect } = await api.call(method, route, { body });
    const undo = () => apply({ method: 'DELETE', route: `/edits/${edit}` }).catch(toast.fail);
    if (route.startsWith('/edits/')) toast.say({ words: `Undone. ${effect}` });
    else toast.say({ words: words ?? `Saved. ${effect}`, undo: typeof edit === 'number' ? undo : undefined });
    changed();
  };
  /** @type {Editor['propose']} */
  const propose = proposal => setOpen({ question: props => h(EditDialog, { ...props, proposal, apply }) });
  return {
    apply,
    propose,
    fail: toast.fail,
    ask: question => setOpen({ question }),
    dialog: page => open?.question({ page, close: () => setOpen(null) }),
    async rename(cluster, name) {
      const change = { method: 'PUT', route: `/clusters/${cluster}/name`, body: { name } };
      try {
        /** @type {Preview} */
        const { warning } = await api.call(change.method, change.route, { body: change.body, query: { dryRun: true } });
        if (warning) propose({ ...change, title: `Name this regime “${name}”`, verb: 'Name it' });
        else await apply(change);
        return !warning;
      } catch (error) {
        toast.fail(/** @type {Error} */ (error));
        return false;
      }
    },
  };
}
