import { ApolloClient, gql, HttpLink, InMemoryCache } from "@apollo/client";
import { relayStylePagination } from "@apollo/client/utilities";
import { createYoga } from "graphql-yoga";
import { edge, type Served, serving } from "../support/serving.js";

const NUMBERS = [1, 2, 3, 4, 5, 6, 7];
const each = (make: (n: number) => object) => Object.fromEntries(NUMBERS.map((n) => [`k${n}`, make(n)]));

let served: Served;
beforeAll(async () => {
  served = await serving(
    {
      Person: each((n) => ({ age: n })),
      Post: each((n) => ({ number: n })),
      Wrote: {
        ...each((n) => edge("Person/k1", `Post/k${n}`, { year: 2000 + n })),
        other: edge("Person/k2", "Post/k1"),
      },
    },
    { typedFields: true },
  );
});

const askYoga: typeof fetch = (url, init) =>
  Promise.resolve(createYoga({ schema: served.gateway.schema, logging: false }).fetch(String(url), init));

const PAGE_INFO = "pageInfo { hasNextPage hasPreviousPage startCursor endCursor }";
const PEOPLE = gql(`query ($after: String, $least: Float) {
  allPerson(where: { age: { gte: $least } }, orderBy: [{ age: DESC }], first: 3, after: $after) {
    totalCount edges { cursor node { _id age } } ${PAGE_INFO} } }`);
const POSTS = gql(`query ($key: ID!, $after: String) {
  person(key: $key) { _id wrote(edgeOrderBy: [{ year: DESC }], first: 3, after: $after) {
    edges { edge { year } node { _id number } } ${PAGE_INFO} } } }`);

describe.each([
  ["serve", fetch],
  ["GraphQL Yoga", askYoga],
])("Apollo Client's Relay paging, under %s,", (_host, send) => {
  const newClient = () =>
    new ApolloClient({
      link: new HttpLink({ uri: `${served.url}/graphql`, fetch: send }),
      cache: new InMemoryCache({
        dataIdFromObject: ({ _id }) => _id as string | undefined,
        typePolicies: {
          Query: { fields: { allPerson: relayStylePagination(["where", "orderBy"]) } },
          Person: { fields: { wrote: relayStylePagination(["where", "edgeWhere", "orderBy", "edgeOrderBy"]) } },
        },
      }),
    });

  /** Fetches more until the cached connection ends, and returns that after each page. */
  async function pagesOf(client: ApolloClient, query: typeof PEOPLE, variables: object, pick: (data: any) => any) {
    const cached = () => pick(client.readQuery({ query, variables }));
    await client.query({ query, variables });
    const watched = client.watchQuery({ query, variables });
    const states = [cached()];
    while (cached().pageInfo.hasNextPage && states.length < NUMBERS.length) {
      await watched.fetchMore({ variables: { after: cached().pageInfo.endCursor } });
      states.push(cached());
    }
    return states;
  }

  it("appends the pages of a list, and keeps each filter's apart", async () => {
    const client = newClient();
    const ages = async (least: number) =>
      (await pagesOf(client, PEOPLE, { least }, (data) => data.allPerson)).map(({ edges }) =>
        edges.map(({ node }: any) => node.age).join(""),
      );

    expect(await ages(1)).toEqual(["765", "765432", "7654321"]);
    expect(await ages(4)).toEqual(["765", "7654"]);
    expect(await ages(9)).toEqual([""]);
  });

  it("appends the pages of a relation, with their stored edges", async () => {
    const client = newClient();
    const last = async (key: string) => (await pagesOf(client, POSTS, { key }, (data) => data.person.wrote)).at(-1);
    const { edges, pageInfo } = await last("k1");

    expect(edges.map(({ edge, node }: any) => [edge.year, node.number])).toEqual(
      NUMBERS.toReversed().map((n) => [2000 + n, n]),
    );
    expect(pageInfo).toMatchObject({ hasPreviousPage: false, hasNextPage: false });
    expect((await last("k2")).edges).toHaveLength(1);
  });
});

describe("typed fields under GraphQL Yoga", () => {
  const ask = async (query: string): Promise<any> => {
    const init = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify({ query }) };
    return (await askYoga("/graphql", init)).json();
  };

  it("give what serve does, in as many queries", async () => {
    const query =
      "{ allPerson(orderBy: { age: ASC }) { nodes { age wrote(orderBy: { number: ASC }, first: 2) { totalCount nodes { number wroteInbound(orderBy: { age: ASC }) { nodes { age } } } } } } }";
    served.proxy.takeQueries();
    const data = await served.data(query);
    const { length } = served.proxy.takeQueries();

    expect(await ask(query)).toEqual({ data });
    expect(served.proxy.takeQueries()).toHaveLength(length);
  });

  it.each([
    ["an explicit null", "{ allPerson(where: { age: { eq: null } }) { totalCount } }"],
    ["a relation's bad cursor", '{ person(key: "k1") { wrote(after: "x") { totalCount } } }'],
    [
      "a likely mistake",
      "{ allPerson(where: { age: { gt: 9007199254740993.0 } }, options: { strict: true }) { totalCount } }",
    ],
  ])("show %s as serve does", async (_case, query) => {
    const [{ message, extensions }] = (await served.ask(query)).errors;

    expect(extensions.code).toBe("BAD_USER_INPUT");
    expect((await ask(query)).errors).toMatchObject([{ message, extensions }]);
  });
});
