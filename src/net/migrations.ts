/** Entry k turns a net of version k + 1 into one of version k + 2. Each version keeps a sample among the tests. */
export const MIGRATIONS: ((net: unknown) => unknown)[] = [];
