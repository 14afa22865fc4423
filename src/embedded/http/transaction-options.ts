import { EngineError } from "../errors.js";
import type { Collection } from "../storage/collection.js";
import type { LockMode } from "../storage/lock.js";
import { LOCK_TIMEOUT_SECONDS } from "../storage/locking.js";
import type { TransactionOptions } from "../storage/transaction.js";
import { isObject, isStringArray } from "../values/value.js";
import { amount, objectBody, type ApiRequest } from "./route.js";

/** A server's limit up to 3.12.3. A transaction can only ask for less. */
const MAX_BYTES = 128 * 2 ** 20;

export function transactionOptions(request: ApiRequest): TransactionOptions {
  const { collections, allowImplicit, lockTimeout, maxTransactionSize } = objectBody(request);
  if (!isObject(collections)) throw new EngineError("badParameter", "missing 'collections'");
  const declared = (access: "read" | LockMode): Collection[] => {
    const given = collections[access] ?? [];
    const names = typeof given === "string" ? [given] : given;
    if (!isStringArray(names)) {
      throw new EngineError("badParameter", `collections.${access} must be a string or an array of strings`);
    }
    return names.map((name) => request.database.collection(name));
  };
  const written = new Map<Collection, LockMode>();
  for (const mode of ["write", "exclusive"] as const) for (const each of declared(mode)) written.set(each, mode);
  return {
    read: declared("read"),
    written,
    allowImplicit: allowImplicit !== false,
    lockSeconds: amount(lockTimeout, LOCK_TIMEOUT_SECONDS) || Infinity,
    maxBytes: Math.min(amount(maxTransactionSize, MAX_BYTES), MAX_BYTES),
  };
}
