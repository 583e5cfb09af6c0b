// Every error and warning code, as [meaning, what to do] in Markdown. Links are relative to docs/.
// A test fails if these differ from the codes in the source. Run `npm run docs` after a change.

/** The errors that fail a command. */
export const ERRORS = {
  E_AI_SERVICE: [
    'The engine failed, its key is missing, or it kept refusing a cue.',
    'Run `cuesmith doctor --online`, fix the cause and run again: finished batches are kept. [Supply a refused cue](translating.md#when-a-cue-cannot-be-translated) yourself.',
  ],
  E_ARGUMENT_PARSING: ['A command, flag or value is wrong.', 'See `cuesmith <command> --help`.'],
  E_AUDIO_PROCESSING: [
    'ffmpeg is missing, the media cannot be read, or sync declined.',
    'Install ffmpeg, or check that the file plays. If sync declined, look at `--plot`, and use `--offset` or `--reference`.',
  ],
  E_CATALOG_FORMAT: [
    'A catalog is malformed, too large or of an unknown format.',
    'Fix the line that is named. The file was not changed.',
  ],
  E_CHECK: [
    '`check` or `doctor` found a problem, or `--strict` met a warning of no other kind.',
    'Fix what is listed.',
  ],
  E_COMMAND_EXECUTION: [
    'Some of the translations of one `translate` command failed.',
    'Fix the first failure and run the same command, which resumes.',
  ],
  E_CONFIG: [
    "The configuration is wrong or incomplete, or covers less than the plugin's inline options do.",
    'Correct the [option](configuration.md) that is named, or move inline options into the file.',
  ],
  E_FILE_ALREADY_EXISTS: [
    'The output exists, or two results would have the same name.',
    'Choose another name with `-o`, or replace the file with `--force`.',
  ],
  E_FILE_MATCHING: [
    '`sync` found no media for a subtitle, or no subtitle for the media.',
    'Name them with `-v` and `-s`.',
  ],
  E_FILE_NOT_FOUND: ['A file does not exist.', 'Check the path.'],
  E_FILE_OPERATION_FAILED: [
    'A file could not be unpacked, moved, muxed or rewritten safely.',
    'Follow the hint in the message.',
  ],
  E_GIT: [
    'A git command failed, or the hook cannot run here.',
    "See git's message. Outside a repository use `build`, and under the pre-commit framework `hook --check`.",
  ],
  E_INTERRUPTED: ['Ctrl-C or SIGTERM stopped the command.', 'Run it again. Finished work is kept.'],
  E_INVALID_PATH: [
    'A path is of the wrong kind, or leads outside the project.',
    'Name a file or folder that the command can work on.',
  ],
  E_INVALID_SYNC_CONFIGURATION: [
    'The flags of `sync` are incomplete or do not fit together, or a nudge is not possible.',
    'See [Sync](sync.md).',
  ],
  E_IO: [
    "The system refused a read or write, or the studio's port.",
    'Check permissions and free space, or choose another `--port`.',
  ],
  E_NO_INPUT_SPECIFIED: ['The command has no input.', 'Name files, folders or archives.'],
  E_OTHER: [
    'An unexpected failure.',
    'Read the message. If it does not point to your own code, report it as a bug.',
  ],
  E_OUTPUT_MODE_UNSUPPORTED: [
    'JSON mode was used with `watch`, `studio`, `generate-completion` or a subtitle on standard output.',
    'Use text mode, or name an output file with `-o`.',
  ],
  E_RECORD: [
    'A record, the journal or a saved dry run is damaged, or a newer cuesmith wrote it.',
    'Fix the line or restore the file with git. For a newer format, update cuesmith.',
  ],
  E_STALE: [
    'A frozen build, `hook --check` or `check` found a file to write or a sync to measure. Or a file changed while a command was working on it.',
    'Run `cuesmith build`, and commit the translations with `.cuesmith/`. In the second case, repeat the command.',
  ],
  E_SUBTITLE_FORMAT: [
    'A subtitle cannot be read: it is empty, malformed, too large or made of pictures, or has conflict markers.',
    'Fix the line that is named. See [Formats](formats.md).',
  ],
}

/** The errors that exist only as findings of `check`. */
export const FINDING_ERRORS = {
  E_MISSING_TRANSLATION: [
    'A cue or message has no translation, or an unfinished one.',
    'Run `cuesmith build`.',
  ],
  E_STALE_TRANSLATION: ['The source text, or a glossary term in it, has changed.', 'Run `cuesmith build`.'],
  E_PLACEHOLDERS: [
    'A message lacks a placeholder or a pair of tags, or has one that its source lacks.',
    'Give it the placeholders of its source.',
  ],
  E_PLURAL_FORMS: [
    'A message lacks a plural form of its language.',
    'Run `cuesmith build`, or add the form.',
  ],
  E_INVALID_ICU: ['A message or its source is not valid ICU.', 'Fix its syntax.'],
}

/** By the heading that they stand under. */
export const WARNINGS = {
  'Finding files and options': {
    W_NO_SOURCES: [
      'The project, or one of its patterns, has no subtitle or catalog.',
      'Check `include`, `subtitles` and `catalogs`.',
    ],
    W_NO_INPUTS: ['The paths hold nothing to work on.', 'Check them, or add `-r`.'],
    W_NOT_MATCHED: [
      'Some subtitles match no rule in `subtitles`, and are not built.',
      'Add a [rule](configuration.md#layouts), or set `include`.',
    ],
    W_NOT_A_SOURCE: [
      'Subtitles are [not in `sourceLocale`](configuration.md#files-in-another-language), so nothing is translated from them.',
      'Add the rule that the message shows, set `sourceLocale` or rename the file.',
    ],
    W_SKIPPED: ['A file or an embedded track was skipped.', 'The message says why.'],
    W_UNPAIRED: [
      '`score` found no counterpart for these files, or two that fit equally well.',
      'Give a source and its translations the same name, apart from the language.',
    ],
    W_REFERENCE: [
      'A reference of `score` is bilingual, or seems to be in another language.',
      'Check `--reference` and `-t`.',
    ],
    W_ENTRY_SKIPPED: [
      'An entry of an archive was skipped, such as a link or a path that leads out of the folder.',
      'Unpack it yourself if you need it.',
    ],
    W_DUPLICATE_TRACK: [
      'Two files are the same track, and only one is used.',
      'Delete the one that you do not want.',
    ],
    W_LEFT_BEHIND: [
      'A translation has lost its source. One that cuesmith wrote is not delivered.',
      'Restore the source. After a rename, delete the old translation, or rename it likewise if it is an adopted one.',
    ],
    W_TRACKS_UNKNOWN: [
      'A video could not be read, so only the subtitles beside it count.',
      'Install ffmpeg, or check that the video plays.',
    ],
    W_CONFIG: [
      'An option names nothing or still has to be set, or a configuration file or flag was not used.',
      'Correct what the message names.',
    ],
    W_API_KEY_FILE: ['A key was written to `.env`.', 'Make sure that git ignores that file.'],
  },
  'Repairs made while reading a subtitle': {
    W_IRREGULAR_TIMING: [
      'A time has short fields, other separators or a mangled arrow. A short fraction is a decimal: `,5` is 500 ms.',
      'Check the times that the message shows.',
    ],
    W_NEGATIVE_TIME: ['A time is negative. Subtitle formats get zero.', 'Correct the time.'],
    W_NEVER_SHOWN: [
      'Text in a TTML sequence lasts no time, so players do not show it.',
      'Put it in a `span` with a `dur`.',
    ],
    W_REVERSED_TIME: ['A cue ends before it starts, so players will not show it.', 'Correct the times.'],
    W_MISSING_END: ['A cue has no end. It lasts until the next one.', 'Add an end if that is too long.'],
    W_CUE_SKIPPED: [
      "A cue's times cannot be read, so it is left out. In a build this is an error.",
      'Correct the times.',
    ],
    W_MISSING_NUMBER: ['An SRT cue has no number, and is given one.', 'Add the number.'],
    W_MISSING_BLANK_LINE: ['A cue has no blank line before it.', 'Add the line.'],
    W_BLANK_LINE: ['A cue has a blank line inside it. The text after it is kept.', 'Remove the line.'],
    W_MISSING_HEADER: [
      'A WebVTT file does not start with `WEBVTT`. The word is added.',
      'Put it on the first line.',
    ],
    W_MISSING_FIELD: [
      'An ASS or SSA line has too few fields.',
      'Check the text that the message shows, and add the field.',
    ],
    W_UNBALANCED_TAG: ['Tags or braces do not pair up.', 'Close them.'],
    W_FOREIGN_TAG: [
      'WebVTT has HTML that the format lacks, such as `<font>`. It is read as in SRT.',
      "Use WebVTT's own tags.",
    ],
    W_UNKNOWN_TAG: [
      'WebVTT or TTML has a tag that players do not know, and hide.',
      'If it is text, write `&lt;` for its `<`.',
    ],
    W_UNESCAPED_TEXT: ['WebVTT has a bare `<` or `-->`. It is kept as text.', 'Write `&lt;` or `--&gt;`.'],
    W_XML_REPAIRED: [
      'TTML has a bare `&` or `<`, an open `<br>`, an HTML entity or a control character.',
      'Make the file well-formed XML.',
    ],
    W_LINE_ENDS: [
      'Line ends were doubled (CR CR LF). Each is read as one.',
      'Save the file with LF or CRLF.',
    ],
    W_STRAY_CHARACTER: [
      'A byte-order mark, control character or padding inside the file is left out.',
      'Remove it.',
    ],
    W_STRAY_TEXT: ['Some text belongs to no cue, and is not shown.', 'Move it into a cue, or delete it.'],
  },
  'Encodings and conversion': {
    W_ENCODING: [
      'The text may be wrong: the guess is under 90% sure, the file mixes encodings or has damaged bytes, or it is not the UTF-8 that you named.',
      'Check the text. Name the encoding with `--encoding` or the `encoding` option.',
    ],
    W_DROPPED: [
      'The target format, or a muxed video, cannot hold something.',
      'If you need it, choose a [format](formats.md) that can. For a video, use mkvmerge.',
    ],
    W_FRAME_RATE_ASSUMED: [
      'MicroDVD has no frame rate, so 23.976 is used.',
      'Give `--fps` or the `fps` option.',
    ],
    W_FRAME_RATE_IGNORED: [
      'A MicroDVD file states its own frame rate, so `--fps` is not used.',
      'To change the rate, use `sync --from-fps` with `--to-fps`.',
    ],
    W_TIMELINE_START: [
      "The times seem to count from an editor's timeline start, such as 01:00:00.",
      'Put the media beside it, or [set the offset](formats.md#timeline-start) that the message gives.',
    ],
    W_OTHER_LANGUAGES: [
      'A SAMI or TTML file holds several languages, or an SCC file two channels.',
      "Choose one with `--language`, or in the file's name.",
    ],
  },
  Translating: {
    W_NOT_TRANSLATED: [
      "A translation is missing where that is allowed, as in the hook or with `onMissing: 'warn'`.",
      'Fix the cause in the message, and run `cuesmith build`.',
    ],
    W_DOUBTFUL_TRANSLATION: [
      'A translation was kept although it may be wrong: it is unchanged, lacks a glossary term, or has its markup in a guessed place.',
      'Read the cue, and correct it if need be.',
    ],
    W_PASS_SKIPPED: [
      'An optional request, such as the summary pass or a review, got no usable reply.',
      'Nothing, or try another model.',
    ],
    W_SAME_LANGUAGE: [
      'The text seems to be in the target language already.',
      'If it is not, name its language with `-s`.',
    ],
    W_NO_RESUME: [
      'Finished batches cannot be saved, so an interrupted `translate` would start over.',
      'Set `XDG_STATE_HOME` to a writable folder.',
    ],
  },
  Edits: {
    W_REVIEW: [
      'A correction may be for an earlier version of its source, or of the sentence that it is part of.',
      'Edit it, or accept it with `cuesmith approve`.',
    ],
    W_OUTDATED: [
      'The source of a cue in an [adopted translation](reviewing.md#adopt-existing-translations) has changed.',
      'Edit the cue, or accept it with `cuesmith approve`.',
    ],
    W_EDIT_RESTORED: [
      'An old copy of the file, or one side of a merge, lacked an edit, which was put back.',
      'To give the edit up, use `build --discard-edits`.',
    ],
    W_EDIT_UNDONE: [
      'The file no longer has an edit, as after `git revert` or a change of branch.',
      'Nothing. To have the edit again, copy its words from the record.',
    ],
    W_OLD_TEXT: [
      'The file had a translation of an earlier source, which was replaced or left out.',
      'Nothing, unless you typed it. Then enter it in the studio.',
    ],
    W_EDIT_KEPT: [
      'Your new words were taken for the source as it is now, although that has changed.',
      'Nothing, unless they translate the old source. Then use `build --discard-edits`.',
    ],
    W_CUE_REMOVED: ['You removed a cue, and it stays out.', 'To get it back, use `build --discard-edits`.'],
    W_CUE_RESTORED: [
      'Cues that the file lacked were put back.',
      'To leave a cue out, keep its times and empty its text.',
    ],
    W_PARAGRAPH_REMOVED: [
      'You removed a paragraph, and it stays out.',
      'To get it back, use `build --discard-edits`.',
    ],
    W_PARAGRAPH_RESTORED: [
      'Paragraphs that the file lacked were put back.',
      'To leave one out, empty it in the studio.',
    ],
    W_SOURCE_COPIED: ['The translation had been overwritten with its source, and was put back.', 'Nothing.'],
    W_TRANSLATION_MOVED: [
      "You retimed most of a translation. The source's sync correction comes on top of that.",
      "Check the delivery. To move all languages, correct the source's [sync](sync.md) instead.",
    ],
    W_EDITS_NOT_KEPT: [
      '`translate --force` could not carry your edits over.',
      'Copy them from the `.backup` file.',
    ],
    W_PLURAL_KEYS: [
      'A translation has `key_plural`, which i18next does not look up in its language.',
      'Delete those keys. The next build adds the [numbered ones](app-text.md#plurals).',
    ],
    W_KEY_REPLACED: [
      'A key that the source lacks was in the way of one that it has, and was replaced.',
      'Nothing. The words stay in the record.',
    ],
    W_NOT_ADOPTED: [
      'A supplied file does not line up with its source, and is left alone.',
      'Make it match its source, or delete it to have it translated.',
    ],
  },
  'Findings of check': {
    W_LOST_TAGS: ['A translation lacks markup or a position that its source has.', 'Add it.'],
    W_GLOSSARY: [
      'A translation lacks a glossary term. Word endings may differ.',
      'Use the term, or change the glossary.',
    ],
    W_SAME_AS_SOURCE: [
      'A sentence or message equals its source.',
      'Translate it, unless it is meant to stay.',
    ],
    W_MISSING_CUE: [
      'A supplied translation lacks a cue of its source, or the engine under `score` could not translate one.',
      'Add the cue, or try another engine.',
    ],
    W_SLIDE: [
      'Five or more texts in a row seem to belong to the cues next to them.',
      'Move the texts to their cues.',
    ],
    W_OVERLAP: ['Two cues in the same place overlap, more than in the source.', 'Correct the times.'],
    W_LINE_LENGTH: ['A line is over the [limit](reviewing.md#readability).', 'Shorten or break it.'],
    W_LINE_COUNT: ['A cue has too many lines.', 'Shorten or split it.'],
    W_READING_SPEED: ['A cue has too much text for its time.', 'Shorten it, or show it for longer.'],
    W_DURATION: ['A cue is shown too briefly or for too long.', 'Correct the times, or merge or split it.'],
    W_GAP: ['The next cue follows too soon.', 'End the cue earlier.'],
    W_EXTRA_KEY: [
      'A catalog has a key that its source lacks. Builds report it too.',
      'Run `build --remove-extra`.',
    ],
    W_EXTRA_FORM: [
      'A message has a plural form that its language lacks. Builds report it too.',
      'Run `build --remove-extra`, or delete the form.',
    ],
    W_AI_REVIEW: ['With `--ai`: the model would change this text, and says why.', 'Edit it if you agree.'],
    W_NOT_COMPARED: [
      'The file that `--source` names is timed differently, so the two were not compared.',
      'Check that it is the right source.',
    ],
  },
  Sync: {
    W_SYNC_DECLINED: [
      "The subtitle does not fit its media, or the media cannot be read, and no correction could be trusted. The file's own times are delivered.",
      'Check the media and audio track, or set `offsetMs` or `false` in [`sync.sources`](sync.md#in-a-project).',
    ],
    W_SYNC_DUE: [
      'A measurement is needed and could not be made.',
      'Build where the media and ffmpeg are, and commit the record.',
    ],
    W_SYNC_DOUBTFUL: ['Some cues match no speech, and move with their neighbours.', 'Watch that stretch.'],
    W_SYNC_BEFORE_START: [
      'Some cues would come before the media starts, and stand at time zero.',
      'Remove them if the media lacks that part.',
    ],
    W_MEDIA_STARTS_LATE: [
      "An MP4's or WebM's timestamps do not start at zero, so browsers disagree on when its subtitles are due.",
      'Remux it with `ffmpeg -i in.mp4 -map 0 -c copy out.mp4`, and sync again.',
    ],
    W_SYNC_MEDIA_AMBIGUOUS: [
      "Several media files could be the subtitle's.",
      'Name one as `media` in `sync.sources`.',
    ],
    W_MEDIA_NOT_PAIRED: [
      "Media near the subtitles was not paired with them, or a rule's `media` matches nothing.",
      'Set [`media`](sync.md#how-media-is-found) in the rule, or `sync.mediaDir`.',
    ],
    W_NUDGE_DROPPED: [
      'A new measurement replaced a nudge from the studio.',
      'Check the timing, and nudge again if need be.',
    ],
    W_NO_SPEECH_SHOWN: ['The plot was drawn without media.', 'Name the media with `-v`.'],
  },
  'Stored work and git': {
    W_RECORD_REPAIRED: [
      'A record had a git conflict. The work of both sides is kept.',
      'Commit the repaired record.',
    ],
    W_RECORD_DAMAGED: [
      '`cache status` or `cache list` could not read a record. In a build this is an error.',
      'Fix the line, or restore the file with git.',
    ],
    W_MANIFEST_DAMAGED: [
      'The manifest could not be read, and is written again.',
      'Delete any old deliveries that are left in `outDir`.',
    ],
    W_NOT_STAGED: [
      'A translation is not staged, so the commit lacks its language.',
      'Add it with `git add`.',
    ],
    W_NOT_PRUNED: ['`cache prune` kept a record that the next build may need.', 'Build, then prune again.'],
    W_NOT_CLEARED: [
      '`cache clear --type all` kept the records and the journal.',
      'Use `cache prune` or `--type journal`.',
    ],
    W_NOT_UNDONE: [
      '`cache rollback` left a change in place.',
      'The message says why. Undo that change yourself.',
    ],
    W_PLAN_NOT_SAVED: [
      'A dry run of `match` could not be saved for `cache apply`.',
      'Run `match` without `--dry-run`, or set `XDG_STATE_HOME` to a writable folder.',
    ],
  },
  'Text in JSX': {
    W_NOT_REPLACED: [
      '`codegen` left a text as it is.',
      '[Write the call yourself](app-text.md#what-codegen-leaves-to-you).',
    ],
    W_TEXT_DIFFERS: [
      "The inline text of a call differs from the catalog's.",
      "Make them agree. `scan --inline` copies the call's text to the catalog.",
    ],
    W_SETUP: [
      'The project lacks something that the calls need.',
      '[Set the library up](app-text.md#load-the-messages) as the message says.',
    ],
  },
}
