const KEY = 'ecsi-token';

/** For a browser that refuses storage, where the token then lasts until the page is reloaded. */
let held: string | undefined;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Takes a token or the whole link, and keeps it for this tab alone. */
export function keepToken(tokenOrLink: string): void {
  const inLink = /#token=(.+)$/.exec(tokenOrLink)?.[1];
  held = inLink === undefined ? tokenOrLink : decoded(inLink);
  try {
    sessionStorage.setItem(KEY, held);
  } catch {
    // `held` has it.
  }
}

/** Moves the token from the address, where a screenshot or a bookmark would show it, into this tab's storage. */
export function takeTokenFromAddress(): void {
  if (!/^#token=./.test(location.hash)) return;
  keepToken(location.hash);
  history.replaceState(null, '', location.pathname + location.search);
}

export function currentToken(): string | undefined {
  try {
    return held ?? sessionStorage.getItem(KEY) ?? undefined;
  } catch {
    return undefined;
  }
}
