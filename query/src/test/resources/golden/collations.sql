# Each list is in the collation's order, and each count is that of the words that differ in it.
CREATE TABLE w (id INT AUTO_INCREMENT PRIMARY KEY, w VARCHAR(9))
INSERT INTO w (w) VALUES ('a'), ('Ä'), ('å'), ('ae'), ('æ'), ('ch'), ('cz'), ('d'), ('h'), ('i'), ('ı'), ('ł'), ('l'), ('ñ'), ('nz'), ('o'), ('ö'), ('oe'), ('ø'), ('ss'), ('ß'), ('ü'), ('ue'), ('y'), ('z'), ('И'), ('й')
-> 27 affected, id 1, Records: 27 Duplicates: 0 Warnings: 0
SELECT GROUP_CONCAT(w ORDER BY CONVERT(w USING latin1) COLLATE latin1_swedish_ci, id), COUNT(DISTINCT CONVERT(w USING latin1) COLLATE latin1_swedish_ci) FROM w WHERE id NOT IN (11, 12, 26, 27)
-> a,ae,ch,cz,d,h,i,l,ñ,nz,o,oe,ss,ue,ü,y,z,å,Ä,æ,ö,ø,ß, 21
SELECT GROUP_CONCAT(w ORDER BY CONVERT(w USING latin1) COLLATE latin1_danish_ci, id), COUNT(DISTINCT CONVERT(w USING latin1) COLLATE latin1_danish_ci) FROM w WHERE id NOT IN (11, 12, 26, 27)
-> a,ae,ch,cz,d,h,i,l,ñ,nz,o,oe,ss,ue,ü,y,z,Ä,æ,ö,ø,å,ß, 20
SELECT GROUP_CONCAT(w ORDER BY CONVERT(w USING latin1) COLLATE latin1_german1_ci, id), COUNT(DISTINCT CONVERT(w USING latin1) COLLATE latin1_german1_ci) FROM w WHERE id NOT IN (11, 12, 26, 27)
-> a,Ä,å,æ,ae,ch,cz,d,h,i,l,ñ,nz,o,ö,ø,oe,ß,ss,ü,ue,y,z, 18
SELECT GROUP_CONCAT(w ORDER BY CONVERT(w USING latin1) COLLATE latin1_german2_ci, id), COUNT(DISTINCT CONVERT(w USING latin1) COLLATE latin1_german2_ci) FROM w WHERE id NOT IN (11, 12, 26, 27)
-> a,å,Ä,ae,ch,cz,d,h,i,l,ñ,nz,o,ö,oe,ss,ß,ü,ue,y,z,æ,ø, 18
SELECT GROUP_CONCAT(w ORDER BY CONVERT(w USING latin1) COLLATE latin1_spanish_ci, id), COUNT(DISTINCT CONVERT(w USING latin1) COLLATE latin1_spanish_ci) FROM w WHERE id NOT IN (11, 12, 26, 27)
-> a,Ä,å,æ,ae,ch,cz,d,h,i,l,nz,ñ,o,ö,ø,oe,ss,ß,ü,ue,y,z, 18
SELECT GROUP_CONCAT(w ORDER BY CONVERT(w USING latin1) COLLATE latin1_general_ci, id), COUNT(DISTINCT CONVERT(w USING latin1) COLLATE latin1_general_ci) FROM w WHERE id NOT IN (11, 12, 26, 27)
-> a,ae,Ä,å,æ,ch,cz,d,h,i,l,nz,ñ,o,oe,ö,ø,ss,ß,ue,ü,y,z, 23
SELECT GROUP_CONCAT(w ORDER BY CONVERT(w USING latin1) COLLATE latin1_general_cs, id), COUNT(DISTINCT CONVERT(w USING latin1) COLLATE latin1_general_cs) FROM w WHERE id NOT IN (11, 12, 26, 27)
-> a,ae,Ä,å,æ,ch,cz,d,h,i,l,nz,ñ,o,oe,ö,ø,ss,ß,ue,ü,y,z, 23
SELECT GROUP_CONCAT(w ORDER BY CONVERT(w USING latin1) COLLATE latin1_bin, id), COUNT(DISTINCT CONVERT(w USING latin1) COLLATE latin1_bin) FROM w WHERE id NOT IN (11, 12, 26, 27)
-> a,ae,ch,cz,d,h,i,l,nz,o,oe,ss,ue,y,z,Ä,ß,å,æ,ñ,ö,ø,ü, 23
SELECT GROUP_CONCAT(w ORDER BY CONVERT(w USING cp1251) COLLATE cp1251_general_ci, id), COUNT(DISTINCT CONVERT(w USING cp1251) COLLATE cp1251_general_ci) FROM w WHERE id IN (1, 8, 25, 26, 27)
-> a,d,z,И,й, 5
SELECT GROUP_CONCAT(w ORDER BY CONVERT(w USING utf8mb4) COLLATE utf8mb4_general_ci, id), COUNT(DISTINCT CONVERT(w USING utf8mb4) COLLATE utf8mb4_general_ci) FROM w
-> a,Ä,å,ae,ch,cz,d,h,i,ı,l,ñ,nz,o,ö,oe,ß,ss,ü,ue,y,z,æ,ø,ł,И,й, 23
SELECT GROUP_CONCAT(w ORDER BY CONVERT(w USING utf8mb4) COLLATE utf8mb4_unicode_ci, id), COUNT(DISTINCT CONVERT(w USING utf8mb4) COLLATE utf8mb4_unicode_ci) FROM w
-> a,Ä,å,ae,æ,ch,cz,d,h,i,ı,l,ł,ñ,nz,o,ö,oe,ø,ss,ß,ü,ue,y,z,И,й, 23
SELECT GROUP_CONCAT(w ORDER BY CONVERT(w USING utf8mb4) COLLATE utf8mb4_swedish_ci, id), COUNT(DISTINCT CONVERT(w USING utf8mb4) COLLATE utf8mb4_swedish_ci) FROM w
-> a,ae,ch,cz,d,h,i,ı,l,ł,ñ,nz,o,oe,ss,ß,ue,ü,y,z,å,Ä,æ,ö,ø,И,й, 23
SELECT GROUP_CONCAT(w ORDER BY CONVERT(w USING utf8mb4) COLLATE utf8mb4_german2_ci, id), COUNT(DISTINCT CONVERT(w USING utf8mb4) COLLATE utf8mb4_german2_ci) FROM w
-> a,å,Ä,ae,æ,ch,cz,d,h,i,ı,l,ł,ñ,nz,o,ö,oe,ø,ss,ß,ü,ue,y,z,И,й, 21
SELECT GROUP_CONCAT(w ORDER BY CONVERT(w USING utf8mb4) COLLATE utf8mb4_turkish_ci, id), COUNT(DISTINCT CONVERT(w USING utf8mb4) COLLATE utf8mb4_turkish_ci) FROM w
-> a,Ä,å,ae,æ,ch,cz,d,h,ı,i,l,ł,ñ,nz,o,oe,ö,ø,ss,ß,ue,ü,y,z,И,й, 24
SELECT GROUP_CONCAT(w ORDER BY CONVERT(w USING utf8mb3) COLLATE utf8mb3_polish_ci, id), COUNT(DISTINCT CONVERT(w USING utf8mb3) COLLATE utf8mb3_polish_ci) FROM w
-> a,Ä,å,ae,æ,ch,cz,d,h,i,ı,l,ł,ñ,nz,o,ö,oe,ø,ss,ß,ü,ue,y,z,И,й, 23
SELECT GROUP_CONCAT(w ORDER BY CONVERT(w USING utf8mb4) COLLATE utf8mb4_spanish2_ci, id), COUNT(DISTINCT CONVERT(w USING utf8mb4) COLLATE utf8mb4_spanish2_ci) FROM w
-> a,Ä,å,ae,æ,cz,ch,d,h,i,ı,l,ł,nz,ñ,o,ö,oe,ø,ss,ß,ü,ue,y,z,И,й, 23
SELECT GROUP_CONCAT(w ORDER BY CONVERT(w USING utf8mb4) COLLATE utf8mb4_cs_0900_ai_ci, id), COUNT(DISTINCT CONVERT(w USING utf8mb4) COLLATE utf8mb4_cs_0900_ai_ci) FROM w
-> a,Ä,å,ae,æ,cz,d,h,ch,i,ı,ł,l,ñ,nz,o,ö,ø,oe,ss,ß,ü,ue,y,z,И,й, 20
SELECT GROUP_CONCAT(w ORDER BY CONVERT(w USING utf8mb4) COLLATE utf8mb4_de_pb_0900_ai_ci, id), COUNT(DISTINCT CONVERT(w USING utf8mb4) COLLATE utf8mb4_de_pb_0900_ai_ci) FROM w
-> a,å,Ä,ae,æ,ch,cz,d,h,i,ı,ł,l,ñ,nz,o,ø,ö,oe,ss,ß,ü,ue,y,z,И,й, 19
SELECT GROUP_CONCAT(w ORDER BY CONVERT(w USING utf8mb4) COLLATE utf8mb4_sv_0900_as_cs, id), COUNT(DISTINCT CONVERT(w USING utf8mb4) COLLATE utf8mb4_sv_0900_as_cs) FROM w
-> a,ae,ch,cz,d,h,i,ı,l,ł,ñ,nz,o,oe,ss,ß,ue,y,ü,z,å,Ä,æ,ö,ø,И,й, 27

# Keys follow the collation.
CREATE TABLE l (w VARCHAR(9) PRIMARY KEY) CHARSET latin1
INSERT INTO l VALUES ('A'), ('Ä'), ('Åsa'), ('y'), ('€')
-> 5 affected, Records: 5 Duplicates: 0 Warnings: 0
INSERT INTO l VALUES ('ü')
-> error 1062
INSERT INTO l VALUES ('ж')
-> error 1366
restart
SELECT CONVERT(w USING utf8mb4), HEX(w) FROM l WHERE w > 'y' ORDER BY w
-> Åsa, C57361 | Ä, C4 | €, 80
SELECT CONVERT(w USING utf8mb4) FROM l WHERE w LIKE 'å%'
-> Åsa
CREATE TABLE c (w VARCHAR(9), KEY (w)) COLLATE utf8mb4_czech_ci
INSERT INTO c VALUES ('chata'), ('cena'), ('hora'), ('čaj')
-> 4 affected, Records: 4 Duplicates: 0 Warnings: 0
SELECT w FROM c WHERE w LIKE 'c%' ORDER BY w
-> cena | chata
SELECT 'I' LIKE 'i' COLLATE utf8mb4_turkish_ci, 'I' = 'ı' COLLATE utf8mb4_turkish_ci
-> 0, 1
CREATE TABLE r (w VARCHAR(9)) CHARSET cp1251
INSERT INTO r VALUES ('Цена')
-> 1 affected
SELECT HEX(w), CONVERT(UPPER(w) USING utf8mb4), w = 'цена' FROM r
-> D6E5EDE0, ЦЕНА, 1
SELECT CONCAT(r.w, l.w) FROM r, l
-> error 1267

#! Rowlock refuses what it does not have.
CREATE TABLE j (w TEXT CHARSET sjis)
-> error 1115
SELECT 'a' COLLATE utf8mb4_ja_0900_as_cs
-> error 1273
