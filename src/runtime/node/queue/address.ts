import { InputError } from '../../../net/errors';

export interface Address {
  /** The server without its user and password, for messages. */
  label: string;
  options: {
    host: string;
    port: number;
    db: number;
    username?: string;
    password?: string;
    tls?: { servername?: string };
  };
}

const DEFAULT_PORT = 6379;

/** No message repeats the text, since it may hold a password. */
export function parseAddress(text: string): Address {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url?.hostname || !/^rediss?:$/.test(url.protocol) || !/^\/?\d*$/.test(url.pathname) || url.search || url.hash) {
    throw malformed();
  }
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const port = Number(url.port || DEFAULT_PORT);
  const named = /[^\d.]/.test(host) && !host.includes(':');
  return {
    label: `${url.protocol}//${url.hostname}:${port}${url.pathname.replace(/^\/0?$/, '')}`,
    options: {
      host,
      port,
      db: Number(url.pathname.slice(1)),
      username: decoded(url.username),
      password: decoded(url.password),
      tls: url.protocol === 'rediss:' ? { servername: named ? host : undefined } : undefined,
    },
  };
}

function decoded(part: string): string | undefined {
  try {
    return decodeURIComponent(part) || undefined;
  } catch {
    throw malformed();
  }
}

/** The @ comes first, since what stands between :// and @ in a message is blanked as a password. */
function malformed(): InputError {
  return new InputError(
    "in a queue's address, USER:PASSWORD@ may stand before the host, with signs such as / # ? % percent-encoded; " +
      'the rest is redis://HOST:PORT/DATABASE, or begins with rediss for TLS',
  );
}
