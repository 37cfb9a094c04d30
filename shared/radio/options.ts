/** The scenario's `options`, which only plug-ins read. */
export type Options = Readonly<Record<string, number | string | boolean>>;
