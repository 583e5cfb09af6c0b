"""Translates the lines of a file into French with t5-small in CTranslate2: int8, greedy, in batches by length."""

import sys

# CTranslate2 imports these for its converters if they are installed, which would add seconds to its time.
sys.modules["torch"] = sys.modules["transformers"] = None

import ctranslate2
import sentencepiece

model, pieces, threads, source, target = sys.argv[1:]
tokenizer = sentencepiece.SentencePieceProcessor(model_file=pieces)
# As in cuesmith, two batches run at once and share the cores.
copies = min(2, int(threads))
translator = ctranslate2.Translator(model, compute_type="int8", inter_threads=copies, intra_threads=int(threads) // copies)
with open(source, encoding="utf8") as lines:
    inputs = [tokenizer.encode(f"translate English to French: {line}", out_type=str) + ["</s>"] for line in lines]
results = translator.translate_batch(inputs, beam_size=1, max_batch_size=32)
with open(target, "w", encoding="utf8") as file:
    file.writelines(tokenizer.decode(result.hypotheses[0]) + "\n" for result in results)
