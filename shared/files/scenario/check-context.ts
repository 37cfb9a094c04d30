import type { ChannelFile } from '../../radio/channel/types.js';
import type { Scenario } from './schema/types.js';

export interface CheckContext {
  scenario: Scenario;
  file?: ChannelFile;
  isGiven(key: string): boolean;
  /** `text` is a whole sentence that starts with the key. `item` is the index within a list. */
  complain(key: string, text: string, item?: number): void;
}
