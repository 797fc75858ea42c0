SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA scopecast;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE scopecast.ancestors (
    age integer NOT NULL,
    epoch bigint NOT NULL,
    revision bigint NOT NULL
);
CREATE TABLE scopecast.changes (
    revision bigint NOT NULL,
    layer_id integer NOT NULL,
    tiles bytea NOT NULL
);
CREATE TABLE scopecast.edits (
    revision bigint NOT NULL,
    layer_id integer NOT NULL,
    id text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE scopecast.features (
    layer_id integer NOT NULL,
    id text NOT NULL COLLATE pg_catalog."C",
    body bytea NOT NULL,
    revision bigint
);
CREATE TABLE scopecast.flyway_schema_history (
    installed_rank integer NOT NULL,
    version character varying(50),
    description character varying(200) NOT NULL,
    type character varying(20) NOT NULL,
    script character varying(1000) NOT NULL,
    checksum integer,
    installed_by character varying(100) NOT NULL,
    installed_on timestamp without time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    execution_time integer NOT NULL,
    success boolean NOT NULL
);
CREATE TABLE scopecast.followers (
    layer text NOT NULL,
    follower_id text NOT NULL,
    source text NOT NULL,
    checkpoint text NOT NULL,
    lease_millis bigint NOT NULL,
    renewed_at bigint NOT NULL,
    current_at bigint
);
CREATE TABLE scopecast.head (
    id integer NOT NULL,
    epoch bigint NOT NULL,
    revision bigint NOT NULL,
    log_floor bigint NOT NULL,
    cell_level integer NOT NULL,
    incarnation text NOT NULL,
    CONSTRAINT head_id_check CHECK ((id = 1))
);
CREATE TABLE scopecast.layers (
    id integer NOT NULL,
    name text NOT NULL,
    kind text NOT NULL,
    revision bigint NOT NULL,
    distribution text NOT NULL,
    created bigint NOT NULL
);
INSERT INTO scopecast.changes VALUES (1, 1, '\x0000000000000001');
INSERT INTO scopecast.changes VALUES (2, 2, '\x0000000000000001');
INSERT INTO scopecast.changes VALUES (3, 3, '\x0000000000000001');
INSERT INTO scopecast.changes VALUES (3, 4, '\x0000000000000001');
INSERT INTO scopecast.changes VALUES (4, 1, '\x0001c02f42f42f42');
INSERT INTO scopecast.changes VALUES (5, 1, '\x0001c2f487685caf');
INSERT INTO scopecast.edits VALUES (4, 1, 'gone');
INSERT INTO scopecast.edits VALUES (5, 1, 'late');
INSERT INTO scopecast.features VALUES (1, '007', '\x0a03303037121209343333333333d33f11000000000000f03f22100a0474657874120822c3a9220ae58c9722120a0577686f6c6518ffffffffffffffffff01220f0a047265616c21000000000000004022080a04666c61672801', 1);
INSERT INTO scopecast.features VALUES (1, 'far', '\x0a036661721212090000000000003440110000000000003440', 1);
INSERT INTO scopecast.features VALUES (1, 's0', '\x0a0273301212090000000000002440110000000000002440', 1);
INSERT INTO scopecast.features VALUES (1, 's1', '\x0a02733112120900000000000024401100000000000024c0', 1);
INSERT INTO scopecast.features VALUES (1, 's2', '\x0a02733212120900000000000024c0110000000000002440', 1);
INSERT INTO scopecast.features VALUES (1, 's3', '\x0a0273331209110000000000002840', 1);
INSERT INTO scopecast.features VALUES (1, 's4', '\x0a0273341209090000000000002840', 1);
INSERT INTO scopecast.features VALUES (1, 's5', '\x0a02733512120900000000000024c01100000000000024c0', 1);
INSERT INTO scopecast.features VALUES (2, 'z', '\x0a017a1a8f010a8c010a440a200000000000000000000000000000000000000000000022400000000000000000122000000000000000000000000000002240000000000000000000000000000000000a440a20000000000000004000000000000008400000000000000040000000000000004012200000000000000040000000000000004000000000000008400000000000000040', 2);
INSERT INTO scopecast.features VALUES (3, 'c', '\x0a01632a0a0a0800000000007f8f80', 3);
INSERT INTO scopecast.features VALUES (3, 't', '\x0a01741a580a560a540a2800000000000000000000000000000000000000000000004000000000000000400000000000000000122800000000000000000000000000000040000000000000004000000000000000000000000000000000', 3);
INSERT INTO scopecast.features VALUES (4, 'c', '\x0a0163', 3);
INSERT INTO scopecast.features VALUES (4, 't', '\x0a017422090a0563656e74731832', 3);
INSERT INTO scopecast.features VALUES (1, 'late', '\x0a046c6174651212090000000000003440119a99999999193440', 5);
INSERT INTO scopecast.flyway_schema_history VALUES (1, '1', 'layers and change log', 'SQL', 'V1__layers_and_change_log.sql', NULL, 'scopecast', '2026-12-21 18:03:44.674025', 0, true);
INSERT INTO scopecast.flyway_schema_history VALUES (2, '2', 'followers and feature revisions', 'SQL', 'V2__followers_and_feature_revisions.sql', NULL, 'scopecast', '2026-12-21 18:03:44.674025', 0, true);
INSERT INTO scopecast.head VALUES (1, 1953864965174884981, 5, 0, 10, '1797876220.912935/base/13695/16393');
INSERT INTO scopecast.layers VALUES (2, 'zones', 'ZONES', 2, '', 2);
INSERT INTO scopecast.layers VALUES (3, 'tolls.scopes', 'SCOPES', 3, '', 3);
INSERT INTO scopecast.layers VALUES (4, 'tolls', 'VALUES', 3, 'tolls.scopes', 3);
INSERT INTO scopecast.layers VALUES (1, 'sites', 'POINTS', 5, '', 1);
ALTER TABLE ONLY scopecast.ancestors
    ADD CONSTRAINT ancestors_pkey PRIMARY KEY (age);
ALTER TABLE ONLY scopecast.changes
    ADD CONSTRAINT changes_pkey PRIMARY KEY (revision, layer_id);
ALTER TABLE ONLY scopecast.edits
    ADD CONSTRAINT edits_pkey PRIMARY KEY (revision, layer_id, id);
ALTER TABLE ONLY scopecast.features
    ADD CONSTRAINT features_pkey PRIMARY KEY (layer_id, id);
ALTER TABLE ONLY scopecast.flyway_schema_history
    ADD CONSTRAINT flyway_schema_history_pkey PRIMARY KEY (installed_rank);
ALTER TABLE ONLY scopecast.followers
    ADD CONSTRAINT followers_pkey PRIMARY KEY (layer);
ALTER TABLE ONLY scopecast.head
    ADD CONSTRAINT head_pkey PRIMARY KEY (id);
ALTER TABLE ONLY scopecast.layers
    ADD CONSTRAINT layers_name_key UNIQUE (name);
ALTER TABLE ONLY scopecast.layers
    ADD CONSTRAINT layers_pkey PRIMARY KEY (id);
REVOKE USAGE ON SCHEMA public FROM PUBLIC;
GRANT ALL ON SCHEMA public TO PUBLIC;
