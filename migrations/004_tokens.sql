-- Tokens for "archive serve". Only a secret's SHA-256 is kept. A revoked token keeps its row, so that a name in the ledger means one token for good.
create table archive.tokens (
    name       text collate "C" primary key,
    hash       bytea            not null unique,
    scopes     text[]           not null,
    created_at timestamptz      not null,
    revoked_at timestamptz
);
