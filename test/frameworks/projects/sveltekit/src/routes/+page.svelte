<script>
  import videos from 'virtual:cuesmith/tracks'
  import Player from '../Player.svelte'

  const { data } = $props()
</script>

<div id="imported"><Player /></div>
<video id="server">{#each data.tracks as track}<track {...track} />{/each}</video>
<video id="public"><track src="videos/tides.en.vtt" /><track src="videos/tides.fr.vtt" /></video>
<video id="tagged"><track src="../../media/talk.fr.srt" /></video>
<pre id="list">{JSON.stringify(videos)}</pre>
