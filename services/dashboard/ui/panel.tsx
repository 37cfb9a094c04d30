import { type ComponentChildren, createContext, type JSX } from 'preact';
import { useContext, useMemo, useRef, useState } from 'preact/hooks';
import { go, type Place, usePlace } from '../data/place.js';
import { type Savable, saveCsv, saveSvg } from '../plot/save.js';
import { Button, Menu } from './controls.js';
import { useShortcuts } from './use-shortcuts.js';

/** The run or the sweep that the panels show. */
export const Subject = createContext<Pick<Place, 'run' | 'sweep'>>({});

/** Through this, a plot offers itself to the Save button of its panel. */
export const SavableSlot = createContext<{ hold(plot: Savable | undefined): void }>({ hold() {} });

interface PanelProps {
  title: string;
  /** Its name in the address, in the style sheets and in saved files. */
  name: string;
  tools?: ComponentChildren;
  children: ComponentChildren;
}

export function Panel({ title, name, tools, children }: PanelProps): JSX.Element {
  const subject = useContext(Subject);
  const enlarged = usePlace().panel === name;
  const plot = useRef<Savable | undefined>(undefined);
  const [hasPlot, setHasPlot] = useState(false);
  const slot = useMemo(
    () => ({
      hold(held: Savable | undefined): void {
        plot.current = held;
        setHasPlot(held !== undefined);
      },
    }),
    [],
  );
  const toggle = (): void => go({ ...subject, panel: enlarged ? undefined : name });
  useShortcuts({ Escape: enlarged ? toggle : undefined });
  const fileName = `${subject.sweep ? `sweep-${subject.sweep}` : `run-${subject.run}`}-${name}`;
  const saver = (save: typeof saveSvg, close: () => void) => (): void => {
    if (plot.current) save(fileName, plot.current);
    close();
  };
  return (
    <div class={`slot ${name}-slot`}>
      <section class={enlarged ? 'panel enlarged' : 'panel'} aria-label={title}>
        <header>
          <h3>{title}</h3>
          {tools && <div class="tools">{tools}</div>}
          <div class="corner">
            {hasPlot && (
              <Menu label="Save" icon="save" bare>
                {(close) => (
                  <>
                    <Button label="Save as SVG" onClick={saver(saveSvg, close)} />
                    <Button label="Save as CSV" onClick={saver(saveCsv, close)} />
                  </>
                )}
              </Menu>
            )}
            <Button
              label={enlarged ? 'Shrink' : 'Enlarge'}
              icon={enlarged ? 'close' : 'enlarge'}
              bare
              onClick={toggle}
            />
          </div>
        </header>
        <SavableSlot.Provider value={slot}>{children}</SavableSlot.Provider>
      </section>
    </div>
  );
}

/** Stands where there is nothing to show, and says why. */
export function Notice({ title, children }: { title: string; children?: ComponentChildren }): JSX.Element {
  return (
    <div class="notice">
      <strong>{title}</strong>
      {children && <p>{children}</p>}
    </div>
  );
}

export function Failure({ text }: { text: string | undefined }): JSX.Element | null {
  return text ? (
    <p class="failure" role="alert">
      {text}
    </p>
  ) : null;
}

/** A sentence of the product's, in which `backticks` mark keys and commands. */
export function Sentence({ text }: { text: string }): JSX.Element {
  return <>{text.split('`').map((part, index) => (index % 2 ? <code key={index}>{part}</code> : part))}</>;
}

export function Warnings({ warnings }: { warnings: readonly (string | undefined | false)[] | undefined }): JSX.Element {
  return (
    <>
      {warnings?.map(
        (warning) =>
          warning && (
            <p key={warning} class="warning">
              <Sentence text={warning} />
            </p>
          ),
      )}
    </>
  );
}
