import type { ApolloServerOptions, ApolloServerPlugin, BaseContext } from "@apollo/server";
import { type DocumentNode, visit } from "graphql";
import { queryCache } from "./admission/query-cache.js";

const LOCATED = { characters: 16 * 1024, lines: 1000 };

/** graphql-js goes through the text again for each place in each error, so a long query's errors have no places. */
export const unlocatedLongQueries: ApolloServerPlugin = {
  requestDidStart: () =>
    Promise.resolve({
      validationDidStart({ source, document }) {
        if (source.length > LOCATED.characters || (document.loc?.endToken.line ?? 0) > LOCATED.lines)
          visit(document, { enter: (node) => void Object.assign(node, { loc: undefined }) });
        return Promise.resolve();
      },
    }),
};

/** A document without locations came from a long query, and this length keeps it out of the cache. */
const UNKNOWN_LENGTH = 2 ** 30;

/** Apollo's own store does not count a document's text, which the document keeps alive, comments and all. */
export function documentStore(): ApolloServerOptions<BaseContext>["documentStore"] {
  const documents = queryCache<DocumentNode>(({ loc }) => loc?.source.body.length ?? UNKNOWN_LENGTH);
  return {
    get: (key) => Promise.resolve(documents.get(key)),
    set: (key, document) => Promise.resolve(void documents.set(key, document)),
    delete: (key) => Promise.resolve(void documents.delete(key)),
  };
}
