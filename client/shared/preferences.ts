/** Conveniences kept in this browser. Losing them loses no work. */
export function recall<T>(key: string, fallback: T): T {
  try {
    return JSON.parse(localStorage.getItem(`preference ${key}`) ?? 'null') ?? fallback;
  } catch {
    return fallback;
  }
}

export function remember(key: string, value: unknown): void {
  try {
    localStorage.setItem(`preference ${key}`, JSON.stringify(value));
  } catch {
    // Storage may be full or switched off.
  }
}
