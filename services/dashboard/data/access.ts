import { createContext } from 'preact';
import type { AccessInfo } from '../../medium/api/shapes.js';

/** Under the read-only token, the page leaves out every control that the medium would refuse. */
export const Access = createContext<AccessInfo>({ readOnly: true, readOnlyToken: '' });
