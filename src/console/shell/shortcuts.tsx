import { type ReactNode, useState } from 'react';
import { useShortcuts } from '../ui/browser.js';
import { Dialog, Form } from '../ui/form.js';
import { IconButton } from '../ui/icon.js';

const GROUPS = {
  'In a list of logs': {
    '/': 'Move to the search field',
    j: 'Select the next log',
    k: 'Select the previous log',
    Enter: 'Open the selected log',
    Esc: 'Close the open log',
    p: 'Pause or resume live updates',
  },
  'On every page': { '?': 'List these shortcuts' },
};

/** A button that lists the keyboard shortcuts, as `?` does too. */
export function ShortcutsButton(): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const [open, close] = [(): void => setOpen(true), (): void => setOpen(false)];
  useShortcuts({ '?': open });
  return (
    <>
      <IconButton icon="help" label="Keyboard shortcuts" onClick={open} />
      {isOpen && (
        <Dialog title="Keyboard shortcuts" onClose={close}>
          <Form submit="Done" onSubmit={close}>
            {Object.entries(GROUPS).map(([title, shortcuts]) => (
              <section key={title} className="shortcuts">
                <h3>{title}</h3>
                <dl>
                  {Object.entries(shortcuts).map(([key, effect]) => (
                    <div key={key}>
                      <dt>
                        <kbd>{key}</kbd>
                      </dt>
                      <dd>{effect}</dd>
                    </div>
                  ))}
                </dl>
              </section>
            ))}
          </Form>
        </Dialog>
      )}
    </>
  );
}
