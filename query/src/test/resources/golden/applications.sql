# SQL in the manner of ORMs, migration tools and job queues.
SET  @@SESSION.sql_mode = CONCAT(CONCAT(@@sql_mode, ',STRICT_ALL_TABLES'), ',TRADITIONAL'),  @@SESSION.wait_timeout = 2147483
set names 'utf8mb4' collate 'utf8mb4_unicode_ci'
SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED
SET character_set_results = NULL
SET time_zone = '+00:00'
SELECT @@sql_auto_is_null, @@lower_case_table_names, @@session.transaction_read_only, CONVERT_TZ('2001-01-01 01:00:00', '+00:00', '+01:00') IS NOT NULL
-> 0, 0, 0, 1
CREATE TABLE `users` (`id` bigint unsigned not null auto_increment primary key, `email` varchar(255) not null, `name` varchar(191) null, `admin` tinyint(1) not null default '0', `balance` decimal(10, 2) not null default '0.00', `prefs` json null, `born` date default null, `uid` binary(16), `created_at` timestamp null, `updated_at` datetime(6) not null default current_timestamp(6) on update current_timestamp(6)) default character set utf8mb4 collate 'utf8mb4_unicode_ci' engine = InnoDB
alter table `users` add unique `users_email_unique`(`email`)
CREATE TABLE posts (id integer AUTO_INCREMENT NOT NULL, user_id bigint(20) unsigned NOT NULL, title varchar(100), body longtext NOT NULL, score double precision, state enum('draft','live') NOT NULL DEFAULT 'draft', flag bit NOT NULL DEFAULT 0, views int(11) DEFAULT NULL, CONSTRAINT pk_posts PRIMARY KEY USING BTREE (id), INDEX ix_state (state, id) USING BTREE) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4
ALTER TABLE posts ADD CONSTRAINT FKabc FOREIGN KEY (user_id) REFERENCES users (id) ON DELETE CASCADE ON UPDATE NO ACTION
CREATE INDEX posts_user ON posts (user_id, state)

#! MySQL drops the index that a foreign key made once another one serves.
SELECT DISTINCT INDEX_NAME FROM information_schema.STATISTICS WHERE TABLE_SCHEMA = DATABASE() AND TABLE_NAME = 'posts' ORDER BY 1
-> FKabc | ix_state | posts_user | PRIMARY

CREATE TABLE tags (post_id int NOT NULL, tag varchar(20) NOT NULL, PRIMARY KEY (post_id, tag), KEY (tag), CONSTRAINT FOREIGN KEY (post_id) REFERENCES posts (id))
CREATE TABLE legacy (id int(10) unsigned DEFAULT NULL AUTO_INCREMENT, code char(2) UNIQUE, KEY (id))
ALTER TABLE `users` ADD COLUMN `age` integer DEFAULT 18 NOT NULL, ALGORITHM=INPLACE, LOCK=NONE
ALTER TABLE `users` ALTER COLUMN `age` DROP DEFAULT
ALTER TABLE `users` MODIFY `age` smallint NULL AFTER `name`, COMMENT = 'people'
ALTER TABLE users DROP INDEX users_email_unique, ADD UNIQUE INDEX users_email_unique (email(100))
insert into `users` (`email`, `name`, `prefs`, `born`, `uid`, `created_at`) values ('a@x', 'Ann', '{"theme": "dark", "tags": [1, 2]}', '1990-05-06', UUID_TO_BIN('6ccd780c-baba-1026-9564-5b8c656024db'), '2020-01-01 10:00:00'), ('b@x', NULL, NULL, NULL, NULL, '2020-02-01 00:00:00.6')
-> 2 affected, id 1, Records: 2 Duplicates: 0 Warnings: 0
INSERT INTO posts (id, user_id, title, body, score, state, flag) VALUES (DEFAULT, 1, 'First', '', 1.5e0, 'live', true), (DEFAULT, 1, 'Second', _utf8mb4'b', NULL, DEFAULT, false), (DEFAULT, '2', "Third", 'c', '2', 'live', b'1')
-> 3 affected, id 1, Records: 3 Duplicates: 0 Warnings: 0
INSERT INTO tags VALUES (1, 'a'), (1, 'b'), (3, 'a')
-> 3 affected, Records: 3 Duplicates: 0 Warnings: 0
SELECT (1) AS `a` FROM `users` WHERE `users`.`email` = 'A@X' LIMIT 1
-> 1
select exists(select * from `users` where `admin` = true) as `exists`
-> 0
select count(*) as aggregate from (select distinct `user_id` from `posts`) as `temp_table`
-> 2
select `users`.`id`, (select count(*) from `posts` where `users`.`id` = `posts`.`user_id`) as `posts_count` from `users` having `posts_count` > 1 order by `posts_count` desc
-> 1, 2
select id from users where json_unquote(json_extract(`prefs`, '$."theme"')) = 'dark' and json_contains(`prefs`, '2', '$."tags"')
-> 1
select id from users where date(`created_at`) = '2020-01-01' or year(born) = 2000 or `name` LIKE BINARY 'ann%'
-> 1
SELECT BIN_TO_UUID(uid), created_at, TIMESTAMPDIFF(YEAR, born, '2020-05-05') FROM users ORDER BY name IS NULL, name
-> 6ccd780c-baba-1026-9564-5b8c656024db, 2020-01-01 10:00:00, 29 | NULL, 2020-02-01 00:00:01, NULL
SELECT CAST(DATE_FORMAT(created_at, '%Y-%m-01') AS DATE) AS `month`, COUNT(`id`) AS `n` FROM users GROUP BY CAST(DATE_FORMAT(created_at, '%Y-%m-01') AS DATE) ORDER BY NULL
-> 2020-01-01, 1 | 2020-02-01, 1
SELECT DATE(created_at) d, SUM(admin = 0), SUM(CASE WHEN name IS NULL THEN 1 ELSE 0 END) FROM users GROUP BY d ORDER BY d DESC
-> 2020-02-01, 1, 1 | 2020-01-01, 1, 0
SELECT YEAR(created_at) y, COUNT(*) FROM users GROUP BY YEAR(created_at) HAVING y > 2000
-> 2020, 2
SELECT u.email, COUNT(DISTINCT p.id), GROUP_CONCAT(DISTINCT t.tag ORDER BY t.tag) FROM users u LEFT OUTER JOIN posts p ON (u.id = p.user_id) LEFT OUTER JOIN tags t ON t.post_id = p.id GROUP BY u.id ORDER BY 2 DESC
-> a@x, 2, a,b | b@x, 1, a
select p1_0.id, p1_0.flag from posts p1_0 where p1_0.flag = 1 and lower(p1_0.title) like replace('%i%','\\','\\\\') escape '!' order by p1_0.id desc limit 0, 5 for update
-> 3, 1 | 1, 1
SELECT DISTINCT p.id, p.title FROM posts p INNER JOIN tags t ON t.post_id = p.id WHERE t.tag IN ('a', 'b') AND (1=1) ORDER BY p.title DESC
-> 3, Third | 1, First
SELECT u.id, COALESCE(c.n, 0) FROM users u LEFT JOIN (SELECT user_id, COUNT(*) n FROM posts WHERE state = 'draft' GROUP BY user_id) c ON c.user_id = u.id ORDER BY COALESCE(c.n, 0), u.id
-> 2, 0 | 1, 1
SELECT (SELECT JSON_ARRAYAGG(JSON_OBJECT('id', p.id, 'live', p.state = 'live')) FROM posts p WHERE p.user_id = u.id AND p.id > 1) FROM users u ORDER BY id
-> [{"id": 2, "live": false}] | [{"id": 3, "live": true}]
SELECT x.title, x.id FROM (SELECT * FROM posts) x GROUP BY x.id ORDER BY 2
-> First, 1 | Second, 2 | Third, 3

#! MySQL knows the keys of a derived table, and gives 1055.
SELECT x.state, x.n FROM (SELECT state, user_id, COUNT(*) n FROM posts GROUP BY state, user_id) x GROUP BY x.state ORDER BY 1 DESC
-> live, 1 | draft, 1

SELECT (SELECT MAX(n) FROM (SELECT COUNT(*) n FROM tags t WHERE t.post_id = p.id) x) FROM posts p ORDER BY id
-> 2 | 0 | 1

SELECT state, COUNT(*) FROM posts GROUP BY state WITH ROLLUP
-> draft, 1 | live, 2 | NULL, 3

SELECT user_id, state, SUM(score) FROM posts GROUP BY user_id, state ORDER BY SUM(score) / COUNT(*) DESC, 1
-> 2, live, 2 | 1, live, 1.5 | 1, draft, NULL
SELECT id FROM posts WHERE id IN ('1', '3') AND score BETWEEN '1' AND 2 AND views IS NULL AND NOT flag = 0 ORDER BY id
-> 1 | 3
SELECT MAX(id) + 1, IFNULL(MAX(views), 0), ROUND(AVG(score), 1) FROM posts
-> 4, 0, 1.8
UPDATE `posts` SET `views` = COALESCE(`views`, 0) + 1 WHERE `posts`.`id` IN (SELECT `id` FROM (SELECT `posts`.`id` FROM `posts` ORDER BY `posts`.`id` DESC LIMIT 2) __active_record_temp)
-> 2 affected, Rows matched: 2 Changed: 2 Warnings: 0
UPDATE posts SET title = CASE WHEN (id = 1) THEN 'One' WHEN (id = 2) THEN 'Two' ELSE NULL END WHERE id IN (1, 2)
-> 2 affected, Rows matched: 2 Changed: 2 Warnings: 0
update `users` set `prefs` = json_set(`prefs`, '$."theme"', 'light'), `users`.`balance` = `balance` + 0.105 where `id` = 1
-> 1 affected, Rows matched: 1 Changed: 1 Warnings: 1; warnings 1265
UPDATE users u INNER JOIN (SELECT user_id, SUM(score) s FROM posts GROUP BY user_id) p ON p.user_id = u.id SET u.balance = u.balance + p.s
-> 2 affected, Rows matched: 2 Changed: 2 Warnings: 0
SELECT balance, prefs FROM users ORDER BY id
-> 1.61, {"tags": [1, 2], "theme": "light"} | 2.00, NULL
INSERT INTO tags (post_id, tag) SELECT 2, 'a' FROM DUAL WHERE NOT EXISTS (SELECT 1 FROM tags WHERE post_id = 2)
-> 1 affected, Records: 1 Duplicates: 0 Warnings: 0
INSERT INTO tags (post_id, tag) (SELECT id, 'z' FROM posts) ON DUPLICATE KEY UPDATE tag = tag
-> 3 affected, Records: 3 Duplicates: 0 Warnings: 0
INSERT INTO tags VALUE (2, 'A') ON DUPLICATE KEY UPDATE `tags`.`tag` = IF(tags.tag <=> VALUES(tag), 'same', 'other')
-> 2 affected
DELETE t1 FROM tags t1 INNER JOIN tags t2 WHERE t1.tag = t2.tag AND t1.post_id > t2.post_id
-> 3 affected
DELETE FROM `tags` WHERE (`tags`.`post_id`, `tags`.`tag`) IN (SELECT id, 'z' FROM posts)
-> 1 affected
DELETE `tags`.* FROM tags WHERE tag = 'b'
-> 1 affected
DELETE FROM users WHERE id = 1
-> error 1451
SELECT * FROM tags ORDER BY 1, 2
-> 1, a | 2, same
SELECT GET_LOCK('migrate', 0), IS_FREE_LOCK('migrate'), IS_USED_LOCK('migrate') = CONNECTION_ID()
-> 1, 0, 1
SELECT RELEASE_LOCK('migrate'), RELEASE_LOCK('migrate')
-> 1, NULL
SELECT table_name FROM (SELECT * FROM information_schema.tables WHERE table_schema = database()) _subquery WHERE _subquery.table_type = 'BASE TABLE' ORDER BY 1
-> legacy | posts | tags | users
SELECT fk.referenced_table_name, fk.column_name, fk.constraint_name, rc.update_rule, rc.delete_rule, rc.unique_constraint_name FROM information_schema.referential_constraints rc JOIN information_schema.key_column_usage fk USING (constraint_schema, constraint_name) WHERE fk.table_schema = database() ORDER BY 1
-> posts, post_id, tags_ibfk_1, NO ACTION, NO ACTION, PRIMARY | users, user_id, FKabc, NO ACTION, CASCADE, PRIMARY
SELECT column_name, column_default, is_nullable, column_key, numeric_precision FROM information_schema.columns WHERE table_schema = DATABASE() AND table_name IN ('legacy', 'posts') ORDER BY table_name, ordinal_position
-> id, NULL, NO, MUL, 10 | code, NULL, YES, UNI, NULL | id, NULL, NO, PRI, 10 | user_id, NULL, NO, MUL, 20 | title, NULL, YES, , NULL | body, NULL, NO, , NULL | score, NULL, YES, , 22 | state, draft, NO, MUL, NULL | flag, b'0', NO, , 1 | views, NULL, YES, , 10
SELECT COUNT(*) FROM information_schema.tables t JOIN information_schema.collation_character_set_applicability c ON c.collation_name = t.table_collation WHERE BINARY t.table_schema = DATABASE()
-> 4
SELECT 1 FROM information_schema.routines WHERE routine_schema = DATABASE() UNION ALL SELECT 1 FROM information_schema.events WHERE event_schema = DATABASE()
-> no rows
SELECT COUNT(*) FROM tags JOIN information_schema.columns c ON c.column_name = tags.tag AND c.table_schema = DATABASE()
-> 0
SELECT COUNT(*) FROM (SELECT 'A@X' e UNION SELECT email FROM users) x JOIN users ON email = e
-> 2
SHOW FULL TABLES WHERE Table_type = 'BASE TABLE'
-> legacy, BASE TABLE | posts, BASE TABLE | tags, BASE TABLE | users, BASE TABLE

CREATE TEMPORARY TABLE scratch (id INT)
DROP TABLE IF EXISTS tags, posts, users CASCADE
