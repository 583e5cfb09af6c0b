"""Trains a tiny Marian and a tiny M2M100 model to translate word by word, and exports them into a folder.

The real ones are large, and random weights could not show that a model was given the right languages.
"""

import json
import random
import shutil
import sys
import tempfile
from pathlib import Path

import sentencepiece
import torch
import transformers
from optimum.exporters.onnx import main_export

LANGUAGES = ["en", "fr", "de", "es"]
# "gift" is English and German, so a model must be told its source language to get it right.
WORDS = [
    dict(zip(LANGUAGES, row.split()))
    for row in [
        "dog chien hund perro",
        "cat chat katze gato",
        "house maison haus casa",
        "water eau wasser agua",
        "moon lune mond luna",
        "gift cadeau geschenk regalo",
        "poison venin gift veneno",
        # No vocabulary has this character.
        "☃ ☃ ☃ ☃",
    ]
]
# The translation of this word never ends.
ENDLESS = "forever"
MAX_WORDS = 5
MAX_POSITIONS = 64
STEPS = 1200
BATCH_ROWS = 48
SHAPE = dict(
    d_model=48,
    encoder_layers=1,
    decoder_layers=2,
    encoder_attention_heads=4,
    decoder_attention_heads=4,
    encoder_ffn_dim=64,
    decoder_ffn_dim=64,
    max_position_embeddings=MAX_POSITIONS,
    dropout=0.0,
    attention_dropout=0.0,
    encoder_layerdrop=0.0,
    decoder_layerdrop=0.0,
    init_std=0.1,
)
PROSE = (Path(__file__).parents[2] / "LICENSE").read_text(encoding="utf8").splitlines()
SAMPLES = [*filter(None, PROSE[4:9]), "  Two  spaces, a ﬁne ligature… and ☃☃ unknown 雪", "Theirs isn't 42."]


def train_pieces(path, model_type):
    words = [word for row in WORDS[:-1] for word in row.values()] + [ENDLESS]
    with path.open("wb") as file:
        sentencepiece.SentencePieceTrainer.train(
            sentence_iterator=iter(PROSE + [" ".join(random.sample(words, 8)) for _ in range(500)]),
            model_writer=file,
            model_type=model_type,
            vocab_size=260,
            hard_vocab_limit=False,
            character_coverage=1.0,
            minloglevel=2,
        )
    pieces = sentencepiece.SentencePieceProcessor(model_file=str(path))
    # As in the real models, the ids are in another order than SentencePiece's. Its first three are control tokens.
    return sorted(pieces.id_to_piece(index) for index in range(3, len(pieces)))


def write_vocabulary(path, tokens):
    path.write_text(json.dumps({token: index for index, token in enumerate(tokens)}), encoding="utf8")


def train(model, tokenizer, pairs, frame):
    """`frame` returns the tokens that start the input and the output, for a pair of languages."""
    end = [tokenizer.eos_token_id]
    words = {word for row in WORDS for word in row.values()} | {ENDLESS}
    ids = {word: tokenizer.encode(word, add_special_tokens=False) for word in words}

    def example():
        source, target = random.choice(pairs)
        before_input, before_output = map(tokenizer.convert_tokens_to_ids, frame(source, target))
        if random.random() < 0.05:
            return before_input + ids[ENDLESS] + end, before_output + (ids[ENDLESS] * 12)[:12]
        rows = random.sample(WORDS, random.randint(1, MAX_WORDS))
        text = lambda language: [token for row in rows for token in ids[row[language]]]
        return before_input + text(source) + end, before_output + text(target) + end

    def pad(rows, value):
        return torch.nn.utils.rnn.pad_sequence([torch.tensor(row) for row in rows], True, value)

    optimizer = torch.optim.AdamW(model.parameters())
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimizer, 6e-3, total_steps=STEPS)
    for _ in range(STEPS):
        inputs, outputs = zip(*(example() for _ in range(BATCH_ROWS)))
        inputs = pad(inputs, tokenizer.pad_token_id)
        loss = model(inputs, attention_mask=inputs != tokenizer.pad_token_id, labels=pad(outputs, -100)).loss
        optimizer.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(model.parameters(), 1)
        optimizer.step()
        schedule.step()
    print(f"{model.config.model_type}: loss {loss.item():.4f}")


def export(model, tokenizer, scratch, folder):
    model.save_pretrained(scratch / "model")
    tokenizer.save_pretrained(scratch / "model")
    main_export(str(scratch / "model"), folder, task="text2text-generation-with-past", do_validation=False)
    expected = {text: tokenizer.encode(text, add_special_tokens=False) for text in SAMPLES}
    (folder / "expected-tokens.json").write_text(json.dumps(expected), encoding="utf8")


def make_marian(scratch, folder):
    pieces = str(scratch / "source.spm")
    tokens = ["</s>", "<unk>", ">>fra<<", ">>deu<<", *train_pieces(Path(pieces), "unigram"), "<pad>"]
    write_vocabulary(scratch / "vocab.json", tokens)
    tokenizer = transformers.MarianTokenizer(pieces, pieces, str(scratch / "vocab.json"), source_lang="eng", target_lang="mul")
    pad = tokenizer.pad_token_id
    special = dict(pad_token_id=pad, decoder_start_token_id=pad, eos_token_id=0, forced_eos_token_id=0)
    config = transformers.MarianConfig(vocab_size=len(tokens), scale_embedding=True, **special, **SHAPE)
    model = transformers.MarianMTModel(config)
    prefixes = {"fr": [">>fra<<"], "de": [">>deu<<"], "es": []}
    train(model, tokenizer, [("en", target) for target in prefixes], lambda _, target: (prefixes[target], []))
    # Opus-MT's models rely on padding being a forbidden word.
    model.final_logits_bias[0, pad] = 100
    export(model, tokenizer, scratch, folder / "marian-en-mul")

    # Without its language tokens, it is a model for one pair.
    single = shutil.copytree(folder / "marian-en-mul", folder / "marian-en-es")
    write_vocabulary(single / "vocab.json", [token.replace(">>", "<unused_").replace("<<", ">") for token in tokens])
    settings = json.loads((single / "tokenizer_config.json").read_text(encoding="utf8"))
    settings.update(source_lang="en", target_lang="es")
    (single / "tokenizer_config.json").write_text(json.dumps(settings), encoding="utf8")


def make_m2m100(scratch, folder):
    pieces = scratch / "sentencepiece.bpe.model"
    write_vocabulary(scratch / "vocab.json", ["<s>", "<pad>", "</s>", "<unk>", *train_pieces(pieces, "bpe")])
    tokenizer = transformers.M2M100Tokenizer(str(scratch / "vocab.json"), str(pieces))
    size = max(tokenizer.lang_code_to_id.values()) + 1
    model = transformers.M2M100ForConditionalGeneration(transformers.M2M100Config(vocab_size=size, **SHAPE))
    pairs = [("en", "fr"), ("en", "de"), ("de", "fr"), ("de", "es")]
    train(model, tokenizer, pairs, lambda source, target: ([f"__{source}__"], [f"__{target}__"]))
    export(model, tokenizer, scratch, folder / "m2m100")


torch.set_num_threads(1)
for make in [make_marian, make_m2m100]:
    random.seed(0)
    torch.manual_seed(0)
    with tempfile.TemporaryDirectory() as scratch_folder:
        make(Path(scratch_folder), Path(sys.argv[1]))
