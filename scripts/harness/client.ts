import type { InputOf, ReplyOf, RouteName } from '../../schema/api/routes.ts';

/** Calls the API with a bearer token, and throws unless it answers 200. */
export async function call<Name extends RouteName>(
  address: string,
  token: string,
  name: Name,
  input?: InputOf<Name>,
): Promise<ReplyOf<Name>> {
  const [method, path] = name.split(' ') as [string, string];
  const inQuery = method === 'GET';
  const response = await fetch(
    `${address}${path}${inQuery ? `?${new URLSearchParams(input as Record<string, string>)}` : ''}`,
    {
      method,
      headers: { authorization: `Bearer ${token}`, 'content-type': 'application/json' },
      body: inQuery ? undefined : JSON.stringify(input ?? {}),
      signal: AbortSignal.timeout(120_000),
    },
  );
  if (!response.ok) throw new Error(`${name}: ${response.status} ${await response.text()}`);
  return response.json();
}
