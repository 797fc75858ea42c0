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
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.ancestors (
    age integer NOT NULL,
    epoch bigint NOT NULL,
    revision bigint NOT NULL
);
CREATE TABLE public.changes (
    revision bigint NOT NULL,
    layer_id integer NOT NULL,
    tiles bytea NOT NULL
);
CREATE TABLE public.edits (
    revision bigint NOT NULL,
    layer_id integer NOT NULL,
    id text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE public.features (
    layer_id integer NOT NULL,
    id text NOT NULL COLLATE pg_catalog."C",
    body bytea NOT NULL
);
CREATE TABLE public.flyway_schema_history (
    installed_rank integer NOT NULL,
    version character varying(50),
    description character varying(200) NOT NULL,
    type character varying(20) NOT NULL,
    script character varying(1000) NOT NULL,
    checksum integer,
    installed_by character varying(100) NOT NULL,
    installed_on timestamp without time zone DEFAULT now() NOT NULL,
    execution_time integer NOT NULL,
    success boolean NOT NULL
);
CREATE TABLE public.head (
    id integer NOT NULL,
    epoch bigint NOT NULL,
    revision bigint NOT NULL,
    log_floor bigint NOT NULL,
    cell_level integer NOT NULL,
    incarnation text NOT NULL,
    CONSTRAINT head_id_check CHECK ((id = 1))
);
CREATE TABLE public.layers (
    id integer NOT NULL,
    name text NOT NULL,
    kind text NOT NULL,
    revision bigint NOT NULL,
    distribution text NOT NULL,
    created bigint NOT NULL
);
INSERT INTO public.changes VALUES (1, 1, '\x0000000000000001');
INSERT INTO public.changes VALUES (2, 2, '\x0000000000000001');
INSERT INTO public.changes VALUES (3, 3, '\x0000000000000001');
INSERT INTO public.changes VALUES (3, 4, '\x0000000000000001');
INSERT INTO public.changes VALUES (4, 1, '\x0001c02f42f42f42');
INSERT INTO public.changes VALUES (5, 1, '\x0001c2f487685caf');
INSERT INTO public.edits VALUES (4, 1, 'gone');
INSERT INTO public.edits VALUES (5, 1, 'late');
INSERT INTO public.features VALUES (1, '007', '\x0a03303037121209343333333333d33f11000000000000f03f22100a0474657874120822c3a9220ae58c9722120a0577686f6c6518ffffffffffffffffff01220f0a047265616c21000000000000004022080a04666c61672801');
INSERT INTO public.features VALUES (1, 'far', '\x0a036661721212090000000000003440110000000000003440');
INSERT INTO public.features VALUES (1, 's0', '\x0a0273301212090000000000002440110000000000002440');
INSERT INTO public.features VALUES (1, 's1', '\x0a02733112120900000000000024401100000000000024c0');
INSERT INTO public.features VALUES (1, 's2', '\x0a02733212120900000000000024c0110000000000002440');
INSERT INTO public.features VALUES (1, 's3', '\x0a0273331209110000000000002840');
INSERT INTO public.features VALUES (1, 's4', '\x0a0273341209090000000000002840');
INSERT INTO public.features VALUES (1, 's5', '\x0a02733512120900000000000024c01100000000000024c0');
INSERT INTO public.features VALUES (2, 'z', '\x0a017a1a8f010a8c010a440a200000000000000000000000000000000000000000000022400000000000000000122000000000000000000000000000002240000000000000000000000000000000000a440a20000000000000004000000000000008400000000000000040000000000000004012200000000000000040000000000000004000000000000008400000000000000040');
INSERT INTO public.features VALUES (3, 'c', '\x0a01632a0a0a0800000000007f8f80');
INSERT INTO public.features VALUES (3, 't', '\x0a01741a580a560a540a2800000000000000000000000000000000000000000000004000000000000000400000000000000000122800000000000000000000000000000040000000000000004000000000000000000000000000000000');
INSERT INTO public.features VALUES (4, 'c', '\x0a0163');
INSERT INTO public.features VALUES (4, 't', '\x0a017422090a0563656e74731832');
INSERT INTO public.features VALUES (1, 'late', '\x0a046c6174651212090000000000003440119a99999999193440');
INSERT INTO public.flyway_schema_history VALUES (1, '1', 'layers and change log', 'SQL', 'V1__layers_and_change_log.sql', -1038349860, 'postgres', '2026-12-20 05:53:02.705002', 17, true);
INSERT INTO public.head VALUES (1, -6082472312659608516, 5, 0, 10, '1797745980.978244/base/13695/16393');
INSERT INTO public.layers VALUES (2, 'zones', 'ZONES', 2, '', 2);
INSERT INTO public.layers VALUES (3, 'tolls.scopes', 'SCOPES', 3, '', 3);
INSERT INTO public.layers VALUES (4, 'tolls', 'VALUES', 3, 'tolls.scopes', 3);
INSERT INTO public.layers VALUES (1, 'sites', 'POINTS', 5, '', 1);
ALTER TABLE ONLY public.ancestors
    ADD CONSTRAINT ancestors_pkey PRIMARY KEY (age);
ALTER TABLE ONLY public.changes
    ADD CONSTRAINT changes_pkey PRIMARY KEY (revision, layer_id);
ALTER TABLE ONLY public.edits
    ADD CONSTRAINT edits_pkey PRIMARY KEY (revision, layer_id, id);
ALTER TABLE ONLY public.features
    ADD CONSTRAINT features_pkey PRIMARY KEY (layer_id, id);
ALTER TABLE ONLY public.flyway_schema_history
    ADD CONSTRAINT flyway_schema_history_pk PRIMARY KEY (installed_rank);
ALTER TABLE ONLY public.head
    ADD CONSTRAINT head_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.layers
    ADD CONSTRAINT layers_name_key UNIQUE (name);
ALTER TABLE ONLY public.layers
    ADD CONSTRAINT layers_pkey PRIMARY KEY (id);
CREATE INDEX flyway_schema_history_s_idx ON public.flyway_schema_history USING btree (success);
REVOKE USAGE ON SCHEMA public FROM PUBLIC;
GRANT ALL ON SCHEMA public TO PUBLIC;
