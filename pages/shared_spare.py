from pages.common.frame import model_page
from pages.views.shared_spare import VIEW

model_page(VIEW)
