import { create } from 'zustand';

export interface Toast {
  message: string;
  /** A warning or an error stays until it is dismissed. */
  tone?: 'info' | 'warning' | 'error';
  /** Stays too, though it is no warning. */
  lasting?: true;
  action?: { label: string; run: () => void };
}

const MILLISECONDS_SHOWN = 7000;

export const useToasts = create<{ toasts: (Toast & { key: number })[] }>(() => ({ toasts: [] }));

let count = 0;

/** Shows a passing message, and returns a function that takes it away. */
export function notify(toast: Toast): () => void {
  const key = count++;
  useToasts.setState(({ toasts }) => ({
    toasts: [...toasts.filter(({ message }) => message !== toast.message).slice(-3), { ...toast, key }],
  }));
  if ((toast.tone ?? 'info') === 'info' && !toast.lasting) setTimeout(() => dismiss(key), MILLISECONDS_SHOWN);
  return () => dismiss(key);
}

export function dismiss(key: number): void {
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((toast) => toast.key !== key) }));
}
