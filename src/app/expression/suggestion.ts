export interface Suggestion {
  label: string;
  detail?: string;
  /** Shown and inserted in place of the label, by which it is still found. */
  displayLabel?: string;
  /** What is inserted in place of the label. The caret goes to `${}`. */
  template?: string;
  /** The list opens again once it is inserted. */
  continues?: true;
}

export interface Suggestions {
  /** The beginning of a word, just before the caret, which a choice replaces. */
  typed: string;
  options: Suggestion[];
  /** A name must follow, so the list opens before anything is typed. */
  eager?: true;
}
