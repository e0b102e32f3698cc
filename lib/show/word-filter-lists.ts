// Entries are in lower case, with no accents but å, ä and ö, and stand for whole words.
//   cunt-      may go on, and -fuck- may be anywhere in a word
//   arse(|s)   is "arse" and "arses"
//   blue_tits  is two words
// Open an end only if no name or ordinary word goes on from it: Pornpimol, Bögh and Shital do.
// What is rude in one language and everyday in the other ("slut", "sex", "prick") is left out.

export interface Lists {
  offensive: string[]
  doubtful: string[]
  /** These clear whatever is found inside them. */
  clean: string[]
}

function expand(entry: string): string[] {
  const [group, choices] = /\(([^()]*)\)/.exec(entry) ?? []
  if (group === undefined || choices === undefined) return [entry.replaceAll('_', ' ')]
  return choices.split('|').flatMap((choice) => expand(entry.replace(group, choice)))
}

const list = (entries: string): string[] => entries.trim().split(/\s+/).flatMap(expand)

const ENGLISH = `
  -f(u|v)ck- -phuck- -fcuk- fck(|ing|er|ed|u) fuk(ing|er|ed|u) fuq fking azz fxck stfu
  -(ass|arse)hole- ass(|es|wipe|hat|face) arse(|s|d) (dumb|jack|fat|smart)ass(|es)
  shit(|s|e|ty|ting|ter|ted|tier|tiest) -shit(head|hole|face|bag|show|load|post)-
  -(bull|dip|horse|dog|ape|bat|holy|eat)shit- cunt- -bitch- whore- whoring slutty
  wank(|s|ed|er|ers|ing) twat(|s) bollock- douchebag- bastard(|s) piss_off -dickhead- -cocksuck-
  -(blow|hand|rim)job- -dildo- -cumshot- -gangbang- -deepthroat- -buttplug- -masturbat- jizz(|ed|ing)
  -suck_my_(dick|cock|balls)- (big|my|your)_(dick|cock|tits) titties milf(|s) -hentai-
  porn(|s|o|os|hub|star|stars|site|sites) (child|gay|kiddie)porn- -pornhub-
  -kill_(yourself|urself)- kys
  -nigger- nigg(a|as|az|ah|uh) -faggot- (wetback|towelhead|raghead)(|s) kikes
`
const SWEDISH = `
  -knull- -fitt(a|or)- fitt(hål|nylle|unge|huvud)- kuk(|en|ar|arna) -kuk(sug|huvud)-
  -(röv|rov)(hål|slick|hatt)- rovhal arsle(|t|n) din_hora hor(or|orna) -hor(unge|ungar|bock|hus)-
  -jäv(la|el|lar)- (javla|jaevla)(|r) subba(|n) runk(a|ar|ade|at) porr(|en) -porr(film|sida|bild)-
  skit(stövel|unge)- pungkul- (cp|mongo)(unge|barn)- cpskad- -svartskall- -sandneger-
  neger(|n|ns|s|boll|bollar|unge) negre(r|rs|rna|rnas|ss) blatt(e|ar|arna) -jude(svin|hora)-
`
const HATE = `
  -(sieg|seig)_heil- -heil_hitler- -(hell|heil)_seger- -gas_(the_jews|all_jews)- -gasa_judar-
  -kill_(all|the)_(jews|muslims|blacks|gays)- hitler_was_right white_power wpww rahowa 6mwe
  -卐- -ᛋᛋ- -🖕-
`
/** Rude or not, by what is meant: anatomy, history, birds, and names and words of other languages. */
const AMBIGUOUS = `
  anal anus piss(|ed|es|ing) cock(|s) cum(|ming) tits titty boob(s|ies) puss(y|ies) dicks horny
  penis(|es|en|ar) vagina(|s|n) orgasm- pornogra- p(e|ae)dophil- pedo(|s) rap(e|ed|es|ing|ist|ists)
  fuk wtf f**k- f*** s**t c**t (jerk|jack)_off send_nudes onlyfans go_die
  fag(|s) retard(|s|ed) spastic trann(y|ies) chink(|s) kike spic(|s) gook(|s) paki(|s) negro(|es)
  coon(|s) nig_nog(|s) negga(|s) slamp(a|an|or)
  hora(|n) röv(|en) snopp(en|ar) mongo(|t|n) fjoll(a|or) helvete satans pattar pedofil- våldt(a|ä|o)-
  bög(|en|ar|arna|ig|igt|iga) zigenar- ta_livet_av_dig
  nazi(|s|st|ster) -hitler- kkk ku_klux- swastika(|s) hakkors- zyklon_b white_pride vit_makt
  blood_and_(soil|honour|honor) blut_und_(boden|ehre) (14|fourteen)_words combat_18
  14_88 88_14 (hh|heil|adolf|ss)_88 88_hh
  -卍- -⚡⚡- -🍆(💦|🍑)- -(💦|🍑)🍆-
`
const INNOCENT = `
  (blue|great|coal|marsh|willow|crested|tailed|bearded|penduline)_tits (blue|masked)_boobies
  footed_boobies pussy_(willow|cat)- wild_ass(|es) (oilseed|seed)_rape rape_(seed|field|oil)-
  cum_laude horny_(toad|lizard|coral)- chink(|s)_(of|in) spic_and_span anal_fin(|s)
  (rio|río)_negro (cock|cocks)_(crow|crows|crowed) (stop|weather)_cock(|s)
  maine_coon(|s) 1_488 assess snigger- who_re (u_s|it_s|that_s|what_s|he_s|she_s)_hit as_s
  horror- shiite- kyss- fittable fittaste pietrafitta dildora bitche
`

export const IN_TEXT: Lists = {
  offensive: list(ENGLISH + SWEDISH + HATE),
  doubtful: list(AMBIGUOUS),
  clean: list(INNOCENT),
}

/** Where a guest's name is judged otherwise than a text. */
export const IN_NAMES: Lists = {
  offensive: list(`-hitler- nazi(s|st) kkk ku_klux- rapist penis vagina retard(|ed)`),
  doubtful: list(
    `idiot(|en) sex(|y) slut(|s) bajs(|a|en|is|korv|korven|mannen) snopp pung 88 porn kuk`,
  ),
  clean: list(`dicks cock(|s) hora horan kike anal subba cumming`),
}
