// Each entry is a pattern for a word in lower case, with no accents but å, ä and ö.
// What is rude in one language and everyday in the other ("slut", "sex", "prick") is left out.

const list = (entries: string): string[] => entries.trim().split(/\s+/)

/** No ordinary word holds these, so they are found inside compounds and across spaces. */
export const ANYWHERE = list(`
  f[uv]ck phuck fcuk nigger faggot asshole arsehole bitch blowjob handjob rimjob cocksuck
  dickhead dildo cumshot gangbang deepthroat buttplug masturbat bullshit shithead shithole
  dipshit horseshit pornhub porno hentai siegheil heilhitler killyourself suckmydick suckmycock
  knull fitta fittor kuksug rövhål arsle horunge horjävel bögjävel svartskalle sandneger
  jävla jävel djävla subba
`)

/** These begin compounds and inflections. */
export const BEGINNINGS = list(`
  cunt shitt(y|ing|er|ed|ie) shit(face|bag|show|load|post) whor(e|ing) wank(er|ing) twat
  jizz porn orgasm bastard bollock douchebag dumbass jackass asswipe pedophil paedophil pedofil
  nigga(?!rd) slutty wetback towelhead raghead
  kuk(en|ar|huvud|jävel) fitt(hål|nylle|unge|huvud) neger(?!a) negrer negress blatte blattar
  runk(a|e) porr(?!idge|ima|inger|as|o|e) bög(?!el|l) skitstövel skitunge våldt(a|ä|o) röv(slick|hatt)
  javla jaevla rovhal snopp(en|ar) pungkul hor(bock|hus) cp(unge|skad) mongounge judesvin
`)

/** These are parts of ordinary words and names, so they count only on their own. */
export const WHOLE = list(`
  ass(es)? arse(s|d)? anal anus shit(s|e)? piss(ed|es|ing|off)? cocks? cum(ming)? tits titt(y|ies)
  boob(s|ies) puss(y|ies) penis(es|en|ar)? vagina(s|n)? wank(s|ed)? fags? fck fuk(ing|er|ed)
  fuq stfu wtf kys milf rap(e|ed|es|ing|ists?) retard(s|ed)? spastic trann(y|ies) chinks? kikes?
  spics? gooks? pakis? nazis? hitler kkk dicks horny
  kuk hor(a|an|or|orna) röv(en)? mongo(t|n)? fjoll(a|or) helvete satans pattar
`)

/** Ordinary words and names that the patterns above would catch. */
export const INNOCENT = list(`
  annals? assess rapp(e|ed|es|ing) shiites? pakistan\\w* cumming nazz?ir horan hoor
  snigger\\w* bastardi[sz]\\w* twattle fagg anaal pornic pornchai pornthip porntip
  subba(r|s|n|l|i|k|y)\\w* \\w+subba\\w* fittaste fittja\\w* \\w*v[aä]rsle\\w* bearsley \\w*arsley
`)

/** People are called these, so they pass as a guest's name. */
export const NAMES = list('dicks cocks? hora kike anal subba')

/** Harmless in a sentence, but nobody's name. */
export const NOT_NAMES = list('idiot(en)? sexy? sluts? bajs\\w* snopp pung negro')
