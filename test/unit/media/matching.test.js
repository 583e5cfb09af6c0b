// The titles are made up, and the right pairs are model-labelled.
import { expect, test } from 'vitest'
import { matchSubtitles } from '../../../src/media/matching/match.ts'

const locate = (file) => ({ path: `/home/library/${file}`, depth: file.split('/').length - 1 })

/** A line is a video, or `video < subtitle < subtitle`, or `< subtitle` for one that must be left alone. */
const CASES = {
  'spellings of season and episode': `
    Salt.Road.S01E02.720p.mkv < Salt Road - Season 1 - Episode 2.srt < salt_road_s01_e02.srt < Salt Road [1x02].srt < Salt Road S1 Ep2.srt < Salt Road 1x2.srt
    Salt.Road.S02E02.720p.mkv < Salt Road Saison 2 Épisode 2.srt < Salt Road Staffel 2 Folge 2.srt < Salt Road Temporada 2 Capítulo 2.srt < Salt Road 2nd Season - 02.ass < Salt Road S2 - 02.ass
    Salt.Road.S02E20.720p.mkv < salt.road.220.srt < Salt Road S02xE20.srt
    < Salt Road S03E02.srt < Salt Road S02E02E03.srt < Salt Road S00E02.srt`,
  'two episodes in one file': `
    Salt.Road.S03E11.S03E12.720p.mkv < Salt Road S03E11-E12.srt < Salt Road S03E11 S03E12.srt < Salt Road 3x11.3x12.srt < Salt.Road.S03E11.E12.srt
    Salt.Road.S03E13.720p.mkv < Salt Road S03E13.srt
    < Salt Road S03E11.srt < Salt Road S03E12.srt < Salt Road S03E13.S03E14.srt`,
  'numbered both absolutely and by season': `
    Long Slope - S02E03 - 027 - The Gate.mkv < Long Slope - 27.ass < Long Slope S02E03.srt < Long Slope - The Gate.srt
    [Crew] Long Slope - 28 (S02E04) [1080p].mkv < [Other] Long Slope - 28.ass < Long Slope 2x04.srt
    Long.Slope.S02E05.029.720p.mkv < Long Slope 029.srt
    Long Slope - S02E06 - 100 Days.mkv
    Low Tide - 31.mkv < Low Tide S02E07 [031].srt
    < Long Slope - 03.ass < Long Slope S02E27.srt < Long Slope - 100.srt < Long Slope - 30.ass`,
  "named by the episode's title": `
    Fern Gate S01E01 - Pilot.mkv < Fern Gate - Pilot.srt
    Fern.Gate.S01E02.The.Long.Night.720p.WEB.mkv < The Long Night.srt < the.long.night.en.srt
    Stone Arch S01E01 - Pilot.mkv
    Stone Arch S01E02 - Heat.mkv
    Stone Arch S01E03 - Winter.mkv
    Winter.mkv < Winter.en.srt
    < Pilot.srt < Heat 1995.srt < The Long Day.srt < Salt Road - Pilot.srt < Salt Road/Heat.srt`,
  "a browser's counter, and capitals in the extension": `
    Glass City.MKV < Glass City (1).srt < Glass City.en (2).SRT < Glass City(1).en.srt < GLASS CITY.ENG.SRT
    Night Ferry (1).mp4 < Night Ferry.srt < subs/Night Ferry (1).srt
    Lecture (1).mp4 < Lecture (1).en.srt < Lecture (1).en (1).srt
    Lecture (2).mp4 < subs/Lecture (2).srt
    Rain (2019).mkv < Rain (2019) (1).srt
    < Lecture (3).srt < Lecture.srt`,
  'other scripts': `
    Тихая гавань S01E03.mkv < Тихая гавань 1 сезон 3 серия.srt < Тихая гавань Сезон 1 Серия 3.srt
    Тихая гавань S02E03.mkv < Тихая гавань 2 сезон 03.srt
    소금길 E07.mp4 < 소금길 7화.smi < 소금길 제7회.srt
    盐路.Salt.Way.S02E11.mkv < 盐路 第二季 第十一集.chs.ass < Salt Way 2x11.srt
    盐路.Salt.Way.S01E11.mkv < 盐路第1季第11集.srt
    長い坂 第百二話.mkv < 長い坂 102.srt
    < 長い坂 第百二十話.srt < 소금길 17화.srt`,
  'titles that hold one another': `
    Night Ferry S01E01.mkv < Night.Ferry.S01E01.srt < The Night Ferry S01E01.srt
    Night Ferry Origins S01E01.mkv < Night.Ferry.Origins.1x01.srt
    Night Ferry Origins S01E02.mkv
    < Night Ferry S01E02.srt < Night Fury S01E01.srt < Day Ferry S01E01.srt`,
  'one show in two years': `
    Low Moon (2005) S01E01.mkv < Low.Moon.2005.S01E01.srt
    Low Moon (2019) S01E01.mkv < Low Moon 2019 1x01.srt
    < Low Moon S01E01.srt < Low Moon 2011 S01E01.srt`,
  'another show, alone in the folder': `
    Fern Gate S01E01.mkv
    < Stone Arch S01E01.srt`,
  'numbers and years in titles': `
    1911 (2018).mkv < 1911.srt < 1911.2018.1080p.en.srt
    12 Quiet Rooms (1999).mkv < 12.Quiet.Rooms.srt
    Glass City 1988 (2020).mkv < Glass City 1988.srt
    Orbit 9 (2001).mkv < Orbit IX.srt
    Rain Part 2.mkv < Rain Part II.srt
    Rain Part 1.mkv < Rain.Part.I.srt
    Hollow 2049 (2017).mkv < Hollow.2049.srt
    < 13 Quiet Rooms.srt < Orbit 9 - The Making Of.srt < Rain.srt < Hollow.srt < Orbit.srt`,
  'words that look like noise or languages': `
    Intro to web design.mp4 < intro-to-web-design.vtt
    Summit 2021 Keynote.mp4 < Summit.2021.Keynote.en.srt
    Mister English (2003).mkv < Mister English.srt < Mister.English.French.srt
    Doctor No 1962.mkv < Doctor.No.srt
    setup.mp4 < setup_de.srt < setup (German).srt
    Trailer Town (2010).mkv < Trailer Town.srt
    < Intro to web security.vtt < Summit 2021 Panel.srt < setup-ml.srt < Intro to.srt`,
  'a course in numbered folders': `
    course/01 Basics/01 Welcome.mp4 < captions/01 Basics/01 Welcome.srt < course/01 Basics/01.srt
    course/01 Basics/02 Tools.mp4 < captions/01 Basics/2. Tools.en.vtt
    course/02 Forms/01 Welcome.mp4 < captions/02 Forms/01-welcome.srt
    course/02 Forms/summary.mp4
    < captions/02 Forms/02 Tools.srt < captions/01 Basics/summary.srt < captions/01 Welcome.srt < captions/02 Forms/01 Inputs.srt`,
  'shows known only from their folders': `
    Elm Row/Season 01/E01.mkv < Elm Row/Season 01/Subs/01.srt < subs/Elm Row/S01/1.srt < Elm.Row.S01E01.srt
    Elm Row/Season 02/E01.mkv < Elm Row/Subs/S02E01.srt
    Oak Lane/Season 01/E01.mkv < Oak Lane/Season 01/Episode 1.srt
    Oak Lane/Season 01/E02.mkv
    Oak Lane/Specials/E01.mkv < Oak Lane S00E01.srt
    < S01E01.srt < Elm Row/Season 01/E02.srt < Elm Row/01.srt < Oak Lane/Ash Close S01E02.srt < subs/Ash Close/S01E02.srt`,
  'copies of one film': `
    Kite.2020.1080p.BluRay.mkv < Kite.2020.1080p.BluRay.x264.srt
    Kite.2020.720p.WEBRip.mp4 < kite 2020 WEBRip.srt
    Dune Walk (2001) Extended.mkv < Dune.Walk.Extended.Cut.srt
    Dune Walk (2001) Theatrical.mkv < Dune Walk 2001 theatrical.srt
    < Kite.srt < Dune Walk.srt`,
  'discs, extras and scrambled names': `
    Tor (1990) Disc 1.avi < Tor.CD1.srt
    Tor (1990) Disc 2.avi
    Wick (2012)/a8f3c2d9e1.mkv < Wick (2012)/Subs/eng.srt < Wick (2012)/English (SDH).srt < Wick.2012.srt
    Wick (2012)/Wick-trailer.mkv < Wick (2012)/Wick-trailer.en.srt
    < Tor.srt < Tor CD3.srt < Tor (1990) - sample.srt`,
  anime: `
    [Ama] Kaze no Michi - 12 END [1080p][ABCD1234].mkv < [Sub] Kaze no Michi 12.ass < Kaze.no.Michi.S01E12.ass < 【字幕组】[Kaze no Michi][12][CHT].ass
    [Ama] Kaze no Michi S2 - 12 [1080p].mkv < Kaze no Michi Season 2 - 12.ass
    [Ama] Kaze no Michi - SP01.mkv < Kaze no Michi Special 1.ass
    [Ama] Kaze no Michi - 01 - 100 Steps [720p].mkv < Kaze no Michi E1.srt
    [Ama] 86 Lanterns - 03.mkv < 86 Lanterns 03v2.ass
    [Ama] Kaze no Michi - 05-06.mkv < Kaze no Michi E05-E06.srt
    < Kaze no Michi - 100.ass < Kaze no Michi - 12.5.ass < Kaze no Michi OVA.ass < Kaze no Michi - 05.ass < Kaze no Michi 2 - 01.ass`,
  dates: `
    Late Desk 2023-11-02.mp4 < Late.Desk.2023.11.02.Guest.Name.720p.srt
    < Late Desk 2023-02-11.srt < Late Desk 2022-11-02.srt < Early Desk 2023-11-02.srt`,
  'a later season, and videos that name none': `
    Bramble - 05.mkv
    소금길 3화.mkv
    < Bramble S02E05.srt < 소금길 시즌2 3화.srt`,
  'halves of an episode, and other digits': `
    Pip.S01E05a.mkv < pip.1x05a.srt
    Pip.S01E06a.mkv
    الطريق الحلقة 3.mp4 < الطريق الحلقة ٣.ar.srt
    < Pip.S01E06b.srt`,
  'a second subtitle, and a sequel': `
    Kite.mkv < Kite.en.srt < Kite.1.en.srt
    Moth.mkv < Moth.en.srt
    < Moth.2.en.srt`,
  'a film with its sample': `
    Wick (2012)/Wick (2012).mkv < Wick (2012)/English.srt
    Wick (2012)/sample.mkv`,
  'an episode that two seasons could have': `
    Reed.S01E01.mkv
    Reed.S02E01.mkv
    Reed.S02E02.mkv
    < Reed - 02.srt < Reed E01.srt`,
}

test.each(Object.keys(CASES))('%s', (name) => {
  const rows = CASES[name]
    .trim()
    .split('\n')
    .map((line) => line.split('<').map((part) => part.trim()))
  const expected = Object.fromEntries(
    rows.flatMap(([video, ...subtitles]) => subtitles.map((subtitle) => [subtitle, video])),
  )
  const matches = matchSubtitles(
    rows
      .map(([video]) => video)
      .filter(Boolean)
      .map(locate),
    Object.keys(expected).map(locate),
  )
  const short = (path) => path.replace('/home/library/', '')
  expect(
    Object.fromEntries(
      matches.map(({ subtitle, video, confidence }) => [
        short(subtitle),
        confidence >= 80 ? short(video) : '',
      ]),
    ),
  ).toEqual(expected)
})

test.each([
  ['Film.eng.forced.srt', 'eng forced'],
  ['Film.pt_BR.sdh.srt', 'pt-BR sdh'],
  ['Film.en.hi.srt', 'en hi'],
  ['Film.hi.srt', 'hi'],
  ['Film - Brazilian Portuguese.srt', 'pt-BR'],
  ['Film [English] [SDH].srt', 'en sdh'],
  ['Film.繁體.ass', 'zh-Hant'],
  ['Film.chs&eng.ass', 'zh-Hans'],
  ['de/Film.srt', 'de'],
  ['Film.commentary.en.srt', 'en commentary'],
  ['Film.English (Commentary).srt', 'en commentary'],
  ['Film.en.signs.ass', 'en signs'],
  ['Subs/3_Français.srt', 'fr'],
  ['Film.2020.1080p.x264-ELM.srt', ''],
  ['Film.2020.DVDRip.XviD-FIN.srt', ''],
])('%s keeps %j', (subtitle, kept) => {
  const [{ language = '', flags, confidence }] = matchSubtitles(
    [locate('Film (2020).mkv')],
    [locate(subtitle)],
  )
  expect({ suffix: [language, ...flags].join(' '), isConfident: confidence >= 80 }).toEqual({
    suffix: kept,
    isConfident: true,
  })
})

test('a title that is also a language code is a title', () => {
  expect(matchSubtitles([locate('It.2017.mkv')], [locate('It.srt')])).toMatchObject([
    { language: undefined, confidence: 98 },
  ])
})
